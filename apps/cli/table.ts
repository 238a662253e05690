import { printable, style } from './print.js';

type Cell = string | number | null;

export function printTable(headings: string[], rows: Cell[][]): void {
  const lines = [
    headings,
    ...rows.map((row) => row.map((cell) => printable(String(cell ?? '-')).replace(/\s+/g, ' '))),
  ];
  const widths = headings.map((_, column) => Math.max(...lines.map((line) => line[column]?.length ?? 0)));
  for (const [index, line] of lines.entries()) {
    const text = line.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ');
    console.log(index === 0 ? style('dim', text.trimEnd()) : text.trimEnd());
  }
}
