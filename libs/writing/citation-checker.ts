// Checks a model's citations as its answer streams in, so that no unchecked marker reaches the reader.
import { Citations } from '../answers/citations.js';
import { findQuote } from './find-quote.js';
import { shareFound, termsFound, termsOf } from '../answers/matching.js';
import { type Evidence, evidenceOf, type Line } from '../answers/source.js';

/** `[2: "its own words"]` as the prompt asks, or `[2]` and `[2, 3]` as small models write anyway. */
const MARKER = /^\[(?:(\d{1,3})\s*[:,]?\s*["“]([^]+?)["”]\.?\s*|(\d{1,3}(?:\s*,\s*\d{1,3})*))\]/;
const MARKER_SO_FAR = /^\[(?:[\d\s,:]*$|\d{1,3}\s*[:,]?\s*["“])/;
const LONGEST_MARKER = 1200;
/** Without a quote to look up, this share of a statement's telling words must be in the source that it cites. */
const SHARE_OF_WORDS = 0.5;

export class CitationChecker {
  readonly citations = new Citations();
  /** How many citations did not check out. */
  removed = 0;
  private pending = '';
  private statement = '';
  private afterMarker = false;

  /** `sources[n - 1]` holds the lines of the source that the model knows as `n`. */
  constructor(private readonly sources: readonly (readonly Line[])[]) {}

  /** Takes the model's next words, and gives the text that is now safe to show. */
  push(delta: string): string {
    this.pending += delta;
    let shown = '';
    for (;;) {
      // Spaces are held back, so that a marker that is removed leaves no gap before the full stop.
      const bracket = this.pending.indexOf('[');
      shown += this.take((bracket < 0 ? this.pending : this.pending.slice(0, bracket)).trimEnd().length);
      const rest = this.pending.trimStart();
      if (bracket < 0) return shown;

      const marker = MARKER.exec(rest);
      if (marker) {
        const space = this.pending.slice(0, -rest.length);
        const markers = this.check(marker);
        shown += markers && space + markers;
        this.pending = rest.slice(marker[0].length);
      } else if (MARKER_SO_FAR.test(rest) && rest.length < LONGEST_MARKER) return shown;
      else shown += this.take(this.pending.length - rest.length + 1);
    }
  }

  /** A marker that was still open when the reply ended is dropped. */
  finish(): void {
    if (this.pending.includes('[')) this.removed++;
    this.pending = '';
  }

  private take(length: number): string {
    const text = this.pending.slice(0, length);
    this.pending = this.pending.slice(length);
    if (/[\p{L}\p{N}]/u.test(text) && this.afterMarker) [this.statement, this.afterMarker] = ['', false];
    this.statement += text;
    return text;
  }

  private check({ 1: source, 2: quote, 3: bareSources = '' }: RegExpExecArray): string {
    this.afterMarker = true;
    const found = quote
      ? [this.quoted(Number(source), quote)]
      : bareSources.split(',').map((n) => this.supporting(Number(n)));
    const sound = this.inventsFigure() ? [] : found.filter((evidence) => evidence !== undefined);
    this.removed += found.length - sound.length;
    return this.citations.markers(sound);
  }

  /** Models mix up the numbers of sources more often than their words, so the others are tried too. */
  private quoted(n: number, quote: string): Evidence | undefined {
    return [this.sources[n - 1] ?? [], ...this.sources].map((lines) => findQuote(quote, lines)).find(Boolean);
  }

  private supporting(n: number): Evidence | undefined {
    const lines = this.sources[n - 1] ?? [];
    const language = lines[0]?.source.language;
    const terms = termsOf(this.statement, language);
    const found = lines.map((line) => ({
      line,
      terms: termsFound(`${line.speaker ?? ''} ${line.text}`, terms, language),
    }));
    if (
      shareFound(
        terms,
        found.flatMap((each) => each.terms),
      ) < SHARE_OF_WORDS
    )
      return undefined;
    const [best] = found.sort((a, b) => shareFound(terms, b.terms) - shareFound(terms, a.terms));
    return best && evidenceOf([best.line]);
  }

  /** Small numbers are left alone, since a source may spell them out. */
  private inventsFigure(): boolean {
    const figures = (text: string): string[] => text.replace(/(?<=\d)[.,](?=\d)/g, '').match(/\d{3,}/g) ?? [];
    const known = new Set(this.sources.flat().flatMap(({ text, source }) => figures(`${text} ${source.title}`)));
    return figures(this.statement).some((figure) => !known.has(figure));
  }
}
