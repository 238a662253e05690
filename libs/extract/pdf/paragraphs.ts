import { addressNote } from '../link.js';
import { LIST_MARKER } from '../unwrap.js';
import { ENDS_IN_HYPHEN, LineJoiner } from './hyphens.js';
import { lineText, median, type Line, type PageLayout } from './layout.js';

export interface Paragraph {
  text: string;
  page: number;
  firstLine: Line;
  lineCount: number;
}

const SENTENCE_END = /[.?!:。？！]["'”’)\]]?(?: ?\d{1,3})?$/;
/** A step this many times the page's usual one is the space between paragraphs. */
const PARAGRAPH_STEP = 1.25;
/** In ems. Double spacing is about 2.3. */
const WIDEST_LINE_STEP = 2.6;

function usualStep(lines: Line[]): number {
  const steps = lines.flatMap((line, index) => {
    const above = lines[index - 1];
    const step = above && above.size === line.size ? (line.y - above.y) / line.size : 0;
    return step > 0.8 && step < WIDEST_LINE_STEP ? [step] : [];
  });
  return steps.length < 3 ? 1.3 : median(steps);
}

/** Whether the next line's first word would have fitted on this one, so that the break was meant. */
function stopsShort(line: Line, next: Line, rightEdge: number): boolean {
  const text = lineText(next);
  const characterWidth = (next.right - next.left) / text.length;
  const firstWord = /^[^ \p{Lo}]*/u.exec(text)?.[0] ?? '';
  return line.right + characterWidth * (firstWord.length + 6) < rightEdge;
}

function opensParagraph(line: Line, above: Line, rightEdge: number, step: number): boolean {
  const [text, textAbove] = [lineText(line), lineText(above)];
  const opensInLowerCase = /^\p{Ll}/u.test(text) && !LIST_MARKER.test(text);
  const endsSentence = SENTENCE_END.test(textAbove);
  if (ENDS_IN_HYPHEN.test(textAbove) && opensInLowerCase) return false;
  if (line.opensParagraph !== undefined) return line.opensParagraph && (endsSentence || !opensInLowerCase);
  if (Math.abs(line.size - above.size) > above.size * (opensInLowerCase ? 0.25 : 0.12)) return true;
  if (line.cells.length > 1 || (above.cells.length > 1 && !opensInLowerCase)) return true;

  const drop = (line.y - above.y) / line.size;
  const isNextColumn = drop < 0;
  if (opensInLowerCase && !endsSentence) return drop > WIDEST_LINE_STEP;
  if (isNextColumn) return endsSentence || line.left < above.right;
  if (drop > step * PARAGRAPH_STEP || stopsShort(above, line, rightEdge)) return true;
  if (LIST_MARKER.test(text)) return endsSentence || !/^[\w(]/.test(text);
  return endsSentence && line.left - above.left > line.size * 0.7;
}

function groupLines(lines: Line[]): Line[][] {
  const step = usualStep(lines);
  const groups: Line[][] = [];
  for (const [index, line] of lines.entries()) {
    const above = lines[index - 1];
    const neighbours = lines.slice(Math.max(0, index - 2), index + 2);
    const sameColumn = neighbours.filter((other) => Math.abs(other.left - (above?.left ?? 0)) < line.size * 3);
    const rightEdge = Math.max(...sameColumn.map((other) => other.right));
    if (above && !opensParagraph(line, above, rightEdge, step)) groups.at(-1)?.push(line);
    else groups.push([line]);
  }
  return groups;
}

function textOf(lines: Line[], joiner: LineJoiner): string {
  const text = joiner.join(lines.map((line) => line.cells.map((cell) => cell.text).join(' | ')));
  const addresses = new Set(lines.flatMap((line) => line.addresses ?? []));
  return text + [...addresses].map((address) => addressNote(text.replaceAll(' ', ''), address)).join('');
}

/** A word split over two pages goes whole to the first. Footnotes may stand between its halves. */
function mendAcrossPages(before: Paragraph[], after: Paragraph[], joiner: LineJoiner): void {
  const broken = before.findLast(({ text }) => ENDS_IN_HYPHEN.test(text));
  const [opening] = after;
  const rest = /^\p{Ll}\S*/u.exec(opening?.text ?? '')?.[0];
  if (!broken || !opening || !rest) return;
  broken.text = joiner.join([broken.text, rest]);
  opening.text = opening.text.slice(rest.length).trim();
}

/** Rebuilds each page's paragraphs from its lines. */
export function toParagraphs(pages: PageLayout[]): Paragraph[][] {
  const joiner = new LineJoiner(pages.flatMap((page) => page.lines.map(lineText)));
  const paragraphs = pages.map((page) =>
    groupLines(page.lines).flatMap((lines) => {
      const [firstLine] = lines;
      return firstLine ? [{ text: textOf(lines, joiner), page: page.number, firstLine, lineCount: lines.length }] : [];
    }),
  );
  for (const [index, page] of paragraphs.entries()) mendAcrossPages(paragraphs[index - 1] ?? [], page, joiner);
  return paragraphs;
}
