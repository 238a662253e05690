import { parseCsv, type CsvRow } from '../csv-table.js';
import type { Extractor } from '../extraction.js';
import { Outline } from '../outline.js';
import { readText } from '../read-text.js';

const ROWS_SEARCHED_FOR_HEADER = 20;

function filled({ cells }: CsvRow): string[] {
  return cells.filter(Boolean);
}

/** A header names each column once, in words or by year. A first row of figures is data. */
function isHeader(row: CsvRow): boolean {
  const names = filled(row);
  const isName = (cell: string): boolean => cell.length <= 100 && /\p{L}|^(?:19|20)\d\d$/u.test(cell);
  return names.length > 1 && names.every(isName) && new Set(names).size > names.length / 2;
}

/** Each row carries its columns' names, so that it makes sense alone in a search result. */
export const extract: Extractor = async (path) => {
  const rows = parseCsv(await readText(path));
  const widest = Math.max(...rows.slice(0, ROWS_SEARCHED_FOR_HEADER).map((row) => filled(row).length));
  // A title or a note above the table fills only a cell or two.
  const tableStart = rows.findIndex((row) => filled(row).length > widest / 2);
  const first = rows[tableStart];
  const names = first && tableStart < rows.length - 1 && isHeader(first) ? first.cells : undefined;

  const outline = new Outline();
  for (const row of rows.slice(0, tableStart)) outline.addRow(filled(row));
  for (const { cells } of rows.slice(names ? tableStart + 1 : tableStart)) {
    const labelled = cells.map((cell, column) => (cell && names?.[column] ? `${names[column]}: ${cell}` : cell));
    outline.addRow(names ? labelled.filter(Boolean) : cells);
  }
  return outline.toDocument();
};
