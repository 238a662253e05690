import { stringify } from 'csv-stringify/sync';
import { ListField, type PlannedRow } from '../contracts/batches.js';

/** Has a list's columns, so it can be mended and sent again. The byte-order mark makes Excel read it as UTF-8. */
export function toFailuresCsv(rows: PlannedRow[]): string {
  const records = rows.map((row) => [
    row.row,
    row.error?.code,
    row.error?.message,
    ...ListField.options.map((field) => row[field]),
  ]);
  return stringify([['row', 'error', 'message', ...ListField.options], ...records], {
    bom: true,
    escape_formulas: true,
    // Where Excel splits at semicolons, one in an unquoted cell could start a formula.
    quoted_string: true,
    record_delimiter: 'windows',
  });
}
