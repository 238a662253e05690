import { CsvError, parse, type Options } from 'csv-parse/sync';
import { ItemFailure } from '../contracts/item-failure.js';

export interface CsvRow {
  /** As a spreadsheet numbers it: from 1, counting empty rows. */
  number: number;
  cells: string[];
}

const SEPARATORS = [',', ';', '\t', '|'];
const SAMPLE_ROWS = 50;
/** Excel reads and writes a first line such as `sep=;`. */
const SEPARATOR_HINT = /^"?sep=(.)"?[,;\t]*\n/i;
const LENIENT: Options = { relax_column_count: true, relax_quotes: true, record_delimiter: '\n' };

function split(text: string, options: Options): string[][] {
  try {
    // Trimming lets a quoted cell follow a space, but it refuses `"Heat" (1995)`, which the second try accepts.
    return parse(text, { ...LENIENT, ...options, trim: options.delimiter !== '\t' });
  } catch {
    return parse(text, { ...LENIENT, ...options });
  }
}

/** The usual number of cells in a row, and how many rows have it. */
function usualWidth(widths: number[]): { width: number; rows: number } {
  const counts = new Map<number, number>();
  for (const width of widths) counts.set(width, (counts.get(width) ?? 0) + 1);
  const [width = 0, rows = 0] = [...counts].toSorted((a, b) => b[1] - a[1] || b[0] - a[0])[0] ?? [];
  return { width, rows };
}

/** The separator that gives the most rows the same number of cells. Commas also turn up in prose and in numbers. */
function findSeparator(text: string): string {
  const scored = SEPARATORS.map((delimiter) => {
    const sample = split(text, { delimiter, to: SAMPLE_ROWS, skip_records_with_error: true, skip_empty_lines: true });
    return { delimiter, ...usualWidth(sample.map((cells) => cells.length).filter((width) => width > 1)) };
  });
  return scored.toSorted((a, b) => b.rows - a.rows || b.width - a.width)[0]?.delimiter ?? ',';
}

/** Reads cleaned text as CSV with any usual separator. Cells are trimmed, and empty rows are left out. */
export function parseCsv(text: string): CsvRow[] {
  const [hint = '', hinted] = SEPARATOR_HINT.exec(text) ?? [];
  const body = text.slice(hint.length);
  try {
    return split(body, { delimiter: hinted ?? findSeparator(body) })
      .map((cells, index) => ({ number: index + 1, cells: cells.map((cell) => cell.trim()) }))
      .filter(({ cells }) => cells.some(Boolean));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records) + 1;
    const cause = error.code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quotation mark is opened and never closed' : error.message;
    throw new ItemFailure('corrupt_file', `This CSV file cannot be read from row ${row} on: ${cause}.`);
  }
}
