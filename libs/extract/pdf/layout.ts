/** Positions are in points, from the top left of the page as it is read. `y` is the baseline. */
export interface Run {
  text: string;
  left: number;
  right: number;
  y: number;
  size: number;
}

/** Its cells are the stretches of text between wide gaps: one in prose, several in a table's row. */
export interface Line {
  cells: Run[];
  left: number;
  right: number;
  y: number;
  size: number;
  /** Set by OCR, which finds paragraphs itself. */
  opensParagraph?: boolean;
  /** Where the line's links lead. */
  addresses?: string[];
}

export interface PageLayout {
  number: number;
  height: number;
  lines: Line[];
}

export const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}]/u;

export function lineText(line: Line): string {
  return line.cells.map((cell) => cell.text).join(' ');
}

/** The type size in which most characters are set. */
export function commonSize(runs: Run[]): number {
  const characters = new Map<number, number>();
  for (const { size, text } of runs) {
    const rounded = Math.round(size * 2) / 2;
    characters.set(rounded, (characters.get(rounded) ?? 0) + text.length);
  }
  return [...characters].toSorted((a, b) => b[1] - a[1])[0]?.[0] ?? 0;
}

export function lineOf(cells: Run[]): Line {
  const size = commonSize(cells);
  return {
    cells,
    left: Math.min(...cells.map((cell) => cell.left)),
    right: Math.max(...cells.map((cell) => cell.right)),
    y: cells[0]?.y ?? 0,
    size,
  };
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? 0;
}
