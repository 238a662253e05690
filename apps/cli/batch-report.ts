import type { Batch, BatchPreview, BatchSummary, PlannedRow, SkippedFile } from '#libs/contracts/batches';
import { printable, style } from './print.js';

function describeRow({ row, title, file, url, transcript, collection, date, language, error }: PlannedRow): string {
  const source = [file ?? url, transcript].filter(Boolean).join(' + ');
  if (error) return `${style('red', '✗')} row ${row}  ${printable(`${source || (title ?? '')}: ${error.message}`)}`;
  const details = [title, collection, date, language].filter(Boolean).join(' · ');
  return `${style('green', '✓')} row ${row}  ${printable(source)}  ${style('dim', details)}`.trimEnd();
}

function describeSkipped({ file, reason }: SkippedFile): string {
  return `${style('yellow', '-')} skipped  ${printable(`${file}: ${reason}`)}`;
}

export function describeSummary(batch: BatchSummary): string {
  const { id, name, total, ready, pending, failed, cancelled, removed, duplicates } = batch;
  const others = Object.entries({ 'to go': pending, failed, cancelled, removed, 'already there': duplicates });
  const counts = others.filter(([, count]) => count > 0).map(([label, count]) => `${count} ${label}`);
  return `${style('dim', id)}  ${style('bold', name)}: ${[`${ready} of ${total} ready`, ...counts].join(', ')}`;
}

export function describeBatch(batch: Batch): string {
  return [...batch.rows.map(describeRow), ...batch.skipped.map(describeSkipped), describeSummary(batch)].join('\n');
}

export function describePreview({ list, rows, skipped, total, failed }: BatchPreview): string {
  const columns = Object.entries(list?.mapping ?? {}).map(([field, column]) => `${field} from "${column}"`);
  return [
    ...(list ? [printable(`${list.file}: ${columns.join(', ')}`)] : []),
    ...rows.map(describeRow),
    ...skipped.map(describeSkipped),
    `${total - failed} of ${total} rows can be added. This was a dry run.`,
  ].join('\n');
}
