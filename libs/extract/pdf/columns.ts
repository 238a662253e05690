import { lineOf, lineText, median, RIGHT_TO_LEFT, type Line } from './layout.js';

const MIN_COLUMN_LINES = 3;
const MIN_PROSE_LINE_LENGTH = 18;
/** In running text most lines open in the middle of a sentence. A table's cells open with capitals and figures. */
const MIN_RUN_ON_SHARE = 0.4;

function isProse(lines: Line[]): boolean {
  const texts = lines.map((line) => line.cells[0]?.text ?? '');
  const runningOn = texts.filter((text) => /^[\p{Ll}\p{Lo}]/u.test(text));
  if (texts.length < MIN_COLUMN_LINES - 1 || runningOn.length < (texts.length - 1) * MIN_RUN_ON_SHARE) return false;
  return median(texts.map((text) => text.length)) >= MIN_PROSE_LINE_LENGTH;
}

function sideOf(lines: Line[], isOnSide: (left: number) => boolean): Line[] {
  return lines.flatMap((line) => {
    const cells = line.cells.filter((cell) => isOnSide(cell.left));
    return cells.length > 0 ? [lineOf(cells)] : [];
  });
}

/** Where the stretch of lines from `from` ends that all leave a gap at `gutter`. */
function endOfGutter(lines: Line[], from: number, gutter: number): number {
  const isClear = (line?: Line): boolean =>
    line?.cells.every((cell) => cell.right < gutter || cell.left > gutter) ?? false;
  let end = from;
  while (isClear(lines[end])) end += 1;
  return end;
}

/** Separates columns that were drawn straight across the page, a line of each in turn. */
function unweave(lines: Line[]): Line[] {
  const ordered: Line[] = [];
  for (let index = 0; index < lines.length;) {
    const second = lines[index]?.cells[1];
    const gutter = second ? second.left - second.size : 0;
    const stretch = lines.slice(index, second ? endOfGutter(lines, index, gutter) : index);
    const left = sideOf(stretch, (x) => x < gutter);
    const right = sideOf(stretch, (x) => x > gutter);
    const shared = left.length + right.length - stretch.length;
    const areColumns = shared >= MIN_COLUMN_LINES && isProse(left) && isProse(right);
    if (areColumns) ordered.push(...left, ...unweave(right));
    else ordered.push(...lines.slice(index, index + 1));
    index += areColumns ? stretch.length : 1;
  }
  return ordered;
}

function toBlocks(lines: Line[]): Line[][] {
  const blocks: Line[][] = [];
  for (const [index, line] of lines.entries()) {
    const above = lines[index - 1];
    const isBelow = above && line.y > above.y && line.y - above.y < line.size * 3;
    if (isBelow && line.left < above.right && line.right > above.left) blocks.at(-1)?.push(line);
    else blocks.push([line]);
  }
  return blocks;
}

function isColumnLeftOf(block: Line[], other: Line[]): boolean {
  const [top, otherTop] = [block[0], other[0]];
  if (!top || !otherTop || Math.abs(top.y - otherTop.y) > top.size * 2 || RIGHT_TO_LEFT.test(lineText(top)))
    return false;
  return block.every((line) => line.right < otherTop.left) && isProse(block) && isProse(other);
}

/** Puts a page's lines in reading order where the order of drawing is plainly not that. */
export function inReadingOrder(lines: Line[]): Line[] {
  const ordered: Line[][] = [];
  for (const block of toBlocks(unweave(lines))) {
    let place = ordered.length;
    while (isColumnLeftOf(block, ordered[place - 1] ?? [])) place -= 1;
    ordered.splice(place, 0, block);
  }
  return ordered.flat();
}
