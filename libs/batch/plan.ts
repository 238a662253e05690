import {
  ListField,
  MAX_BATCH_ROWS,
  type BatchPreview,
  type BatchRequest,
  type DateOrder,
  type PlannedRow,
  type SkippedFile,
} from '../contracts/batches.js';
import { WebAddress } from '../contracts/fields.js';
import { normaliseLabel } from '../text/normalise.js';
import { mapInTurns } from '../turns/map-in-turns.js';
import { CellError } from './cell-error.js';
import { dateOrderOf, parseDate } from './dates.js';
import { FileFinder } from './file-finder.js';
import { BatchRefusal, findList, type FoundList } from './find-list.js';
import { parseLanguage } from './languages.js';
import type { ListEntry } from './list.js';
import { pairTranscripts } from './pairing.js';
import { listSentFiles, type SentFile, type Upload } from './sent-files.js';

export interface PlanRow extends PlannedRow {
  sources: { file?: SentFile; transcript?: SentFile };
}

export interface Plan extends Pick<BatchPreview, 'list' | 'problem' | 'skipped'> {
  rows: PlanRow[];
}

type Pairs = Map<SentFile, SentFile[]>;

const BLANK = {
  title: null,
  file: null,
  url: null,
  transcript: null,
  collection: null,
  date: null,
  language: null,
  description: null,
  error: null,
};
const MAX_CELL_LENGTHS: Record<ListField, number> = {
  title: 1000,
  file: 1000,
  url: 4000,
  transcript: 1000,
  collection: 200,
  date: 100,
  language: 100,
  description: 20_000,
};
const HAS_SCHEME = /^[a-z][a-z\d+.-]+:\/\//i;

function rowsOfFiles(files: SentFile[], pairs: Pairs): PlanRow[] {
  const paired = new Set([...pairs.values()].flat());
  return files
    .filter((file) => !paired.has(file))
    .map((file, index) => {
      const transcript = pairs.get(file)?.[0];
      const names = { file: file.name, transcript: transcript?.name ?? null };
      return { ...BLANK, ...names, row: index + 1, error: file.error ?? null, sources: { file, transcript } };
    });
}

/** Either column may hold a file's name or an address. A file that was sent is preferred to a download. */
function findSource({ file, url, transcript }: ListEntry['cells'], finder: FileFinder, pairs: Pairs): Partial<PlanRow> {
  const typed = [file, url].filter((cell) => cell !== undefined);
  const address = typed.find((cell) => HAS_SCHEME.test(cell));
  const name =
    typed.find((cell) => !HAS_SCHEME.test(cell) && finder.candidates(cell).length > 0) ?? (address ? undefined : file);
  if (name) {
    const sent = finder.require(name);
    const sentTranscript = transcript ? finder.require(transcript) : pairs.get(sent)?.[0];
    const names = { file: sent.name, url: null, transcript: sentTranscript?.name ?? null };
    return { ...names, sources: { file: sent, transcript: sentTranscript } };
  }
  if (typed.length === 0) throw new CellError('This row names neither a file nor a URL.');
  if (!WebAddress.safeParse(address).success) {
    throw new CellError(`"${address ?? url}" is not a web address. It has to start with http:// or https://.`);
  }
  if (transcript) throw new CellError('A transcript goes with a recording that is sent as a file, not with a URL.');
  return { file: null, url: address };
}

function refuseMisshapen({ cells, overflows }: ListEntry): void {
  if (overflows) {
    throw new CellError(
      'This row has more cells than the header. Put quotation marks around a cell that holds the separator.',
    );
  }
  const long = ListField.options.find((field) => (cells[field]?.length ?? 0) > MAX_CELL_LENGTHS[field]);
  if (long) throw new CellError(`The ${long} is longer than ${MAX_CELL_LENGTHS[long]} characters.`);
}

/** Every mistake of a row is reported at once, so that mending the list takes one round. */
function rowOfEntry(entry: ListEntry, finder: FileFinder, pairs: Pairs, dateOrder: DateOrder | undefined): PlanRow {
  const { cells } = entry;
  const typed = Object.fromEntries(ListField.options.map((field) => [field, cells[field] ?? null]));
  const row: PlanRow = { ...BLANK, ...typed, row: entry.row, sources: {} };
  row.collection = normaliseLabel(cells.collection) ?? null;
  const mistakes: CellError[] = [];
  const attempt = (read: () => Partial<PlanRow> | void): void => {
    try {
      Object.assign(row, read());
    } catch (error) {
      if (!(error instanceof CellError)) throw error;
      mistakes.push(error);
    }
  };
  attempt(() => refuseMisshapen(entry));
  if (mistakes.length === 0) {
    attempt(() => findSource(cells, finder, pairs));
    attempt(() => ({ date: cells.date ? parseDate(cells.date, dateOrder) : null }));
    attempt(() => ({ language: cells.language ? parseLanguage(cells.language) : null }));
  }
  const message = mistakes.map((mistake) => mistake.message).join(' ');
  return { ...row, error: mistakes[0] ? { code: mistakes[0].code, message } : null };
}

function problemOf({ file, columns, mapping }: FoundList, byHand: BatchRequest['mapping'] = {}): string | null {
  const known = `Its columns are: ${columns.slice(0, 50).join(', ').slice(0, 1000) || 'none'}.`;
  const unmatched = ListField.options.find((field) => byHand[field] && !mapping[field]);
  if (unmatched) return `The list "${file.name}" has no column "${byHand[unmatched]}". ${known}`;
  if (mapping.file ?? mapping.url) return null;
  const remedy = 'Map one to "file" or "url", or set "list" to "none" to add it as a document.';
  return `The list "${file.name}" has no column for files or URLs. ${known} ${remedy}`;
}

function skippedOf(files: SentFile[], rows: PlanRow[], pairs: Pairs): SkippedFile[] {
  const used = new Set(rows.flatMap(({ sources }) => [sources.file, sources.transcript]));
  const spare = new Set([...pairs].flatMap(([recording, transcripts]) => (used.has(recording) ? transcripts : [])));
  return files
    .filter((file) => !used.has(file))
    .map((file) => ({
      file: file.name,
      reason:
        file.error?.message ??
        (spare.has(file) ? 'Its recording has another transcript.' : 'The list does not name it.'),
    }));
}

function problemOfSize(rows: number): string | null {
  if (rows === 0) return 'There is nothing to add: send files, a ZIP archive, or a list with rows under its header.';
  const [count, limit] = [rows, MAX_BATCH_ROWS].map((number) => number.toLocaleString('en'));
  return rows > MAX_BATCH_ROWS ? `This batch has ${count} rows, and the limit is ${limit}. Split it.` : null;
}

async function planFiles(sent: SentFile[], request: BatchRequest): Promise<Plan> {
  const found = await findList(sent, request);
  const files = sent.filter((file) => file !== found?.file);
  const list = found ? { file: found.file.name, columns: found.columns, mapping: found.mapping } : null;
  const problem = found && (problemOf(found, request.mapping) ?? problemOfSize(found.entries.length));
  if (problem) return { list, problem, rows: [], skipped: [] };

  const pairs = await pairTranscripts(files);
  const finder = new FileFinder(files, list?.file ?? '');
  const dateOrder = request.dateOrder ?? dateOrderOf(found?.entries.flatMap(({ cells }) => cells.date ?? []) ?? []);
  const rows = found
    ? await mapInTurns(found.entries, (entry) => rowOfEntry(entry, finder, pairs, dateOrder))
    : rowsOfFiles(files, pairs);
  return { list, problem: problemOfSize(rows.length), rows, skipped: skippedOf(files, rows, pairs) };
}

/** Works out a batch's rows from what was sent. It stores nothing, so it is also the dry run. */
export async function planBatch(uploads: Upload[], request: BatchRequest, maxFileBytes: number): Promise<Plan> {
  try {
    return await planFiles(await listSentFiles(uploads, maxFileBytes), request);
  } catch (error) {
    if (!(error instanceof BatchRefusal)) throw error;
    return { list: null, problem: error.message, rows: [], skipped: [] };
  }
}
