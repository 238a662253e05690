import type { Location } from '../contracts/location.js';
import { locationOf, type Sentence, sentencesOf } from '../insights/sentences.js';
import type { Passage } from '../text/passage.js';

/** A passage that an answer may draw on. */
export interface Source extends Passage {
  itemId: string;
  title: string;
  /** Its place among its item's passages. */
  ordinal: number;
  language: string | undefined;
}

/** A citation before it has its number. */
export interface Evidence extends Location {
  itemId: string;
  title: string;
  quote: string;
}

/** A sentence of a source, linked to those around it as far as they were fetched. */
export interface Line extends Sentence {
  source: Source;
  previous?: Line;
  next?: Line;
}

export function sourceKey({ itemId, ordinal }: Pick<Source, 'itemId' | 'ordinal'>): string {
  return `${itemId}/${ordinal}`;
}

/** The lines of each source, by `sourceKey`. Links run on from one passage into the next. */
export function linesOf(sources: readonly Source[]): Map<string, Line[]> {
  const bySource = new Map<string, Line[]>(
    sources.map((source) => [sourceKey(source), sentencesOf([source]).map((sentence) => ({ ...sentence, source }))]),
  );
  for (const lines of bySource.values()) {
    for (const [index, line] of lines.entries()) {
      const { itemId, ordinal } = line.source;
      line.next = lines[index + 1] ?? bySource.get(sourceKey({ itemId, ordinal: ordinal + 1 }))?.[0];
      if (line.next) line.next.previous = line;
    }
  }
  return bySource;
}

/** Consecutive lines as one quote, which starts when its first word does. */
export function evidenceOf([first, ...rest]: readonly [Line, ...Line[]]): Evidence {
  const { itemId, title } = first.source;
  const quote = rest.reduce((text, line) => text + (/[。！？]$/.test(text) ? '' : ' ') + line.text, first.text);
  return { itemId, title, quote, ...locationOf({ ...first, end: rest.at(-1)?.end ?? first.end }) };
}

/** Lines as a model reads them, with a speaker's name at the start of each turn. */
export function transcript(lines: readonly Line[]): string {
  return lines
    .map(({ text, speaker, opensParagraph }, index) => {
      if (speaker && speaker !== lines[index - 1]?.speaker) return `\n${speaker}: ${text}`;
      return (opensParagraph ? '\n' : ' ') + text;
    })
    .join('')
    .trim();
}
