import type { Citation } from '../contracts/ask.js';
import type { Evidence } from './source.js';

/** Numbers an answer's evidence in the order that it is cited. The same quote keeps its number. */
export class Citations {
  readonly list: Citation[] = [];
  private readonly numbers = new Map<string, number>();

  number(evidence: Evidence): number {
    const key = [evidence.itemId, evidence.start, evidence.page, evidence.quote].join('\n');
    const n = this.numbers.get(key) ?? this.list.push({ n: this.list.length + 1, ...evidence });
    this.numbers.set(key, n);
    return n;
  }

  markers(evidence: readonly Evidence[]): string {
    return [...new Set(evidence.map((each) => `[${this.number(each)}]`))].join('');
  }
}

/** A source's own footnote marks would pass for our markers. Its line breaks would pass for a list's. */
export function asAnswerText(text: string): string {
  return text.replace(/ ?\[\d+\]/g, '').replace(/\s+/g, ' ');
}
