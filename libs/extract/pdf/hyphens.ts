import { lineJoint } from '../unwrap.js';

const WORD = /[\p{L}\p{M}]+(?:-[\p{L}\p{M}]+)*/gu;
export const ENDS_IN_HYPHEN = /[\p{L}\p{N}][-\u2010\u00ad]$/u;
/** As in "pre- and post-war", where the hyphen waits for a later word. */
const CONJUNCTIONS = new Set(['and', 'or', 'und', 'oder', 'bzw', 'sowie']);
const HYPHENATED_PREFIXES = new Set(['self', 'well', 'non', 'cross', 'half', 'ill', 'all']);

function lastWord(line: string): string {
  return line.slice(line.lastIndexOf(' ') + 1, -1);
}

function halves(before: string, after: string): [head: string, tail: string] {
  const head =
    lastWord(before)
      .match(/[\p{L}\p{M}]+/gu)
      ?.at(-1) ?? '';
  return [head.toLowerCase(), /^[\p{L}\p{M}]*/u.exec(after)?.[0].toLowerCase() ?? ''];
}

/** Joins a document's lines. Whether a hyphen at a line's end belongs to its word is learnt from the document itself. */
export class LineJoiner {
  private readonly counts = new Map<string, number>();
  /** Typesetters split words. Word processors mostly break only at hyphens that were already there. */
  private readonly splitsWords: boolean;

  constructor(lines: string[]) {
    const breaks: [string, string][] = [];
    for (const [index, line] of lines.entries()) {
      const previous = lines[index - 1] ?? '';
      const words: string[] = line.toLowerCase().match(WORD) ?? [];
      if (ENDS_IN_HYPHEN.test(line)) words.pop();
      if (ENDS_IN_HYPHEN.test(previous)) {
        breaks.push(halves(previous, line));
        words.shift();
      }
      for (const word of words) this.counts.set(word, this.count(word) + 1);
    }
    this.splitsWords = breaks.some(([head, tail]) => tail !== '' && this.count(head + tail) > 0);
  }

  join(lines: string[]): string {
    const parts = lines.map((line, index) => {
      const next = lines[index + 1];
      return next === undefined ? line : this.ending(line, next);
    });
    return parts.join('');
  }

  /** The line as it should stand directly before `next`. */
  private ending(line: string, next: string): string {
    const isBrokenAddress = /https?:\S*[/:=_]$/.test(line) && /^[a-z\d/]\S*[/.]\w/.test(next);
    if (isBrokenAddress || /[\p{L}\p{N}][–—]$/u.test(line)) return line;
    if (!ENDS_IN_HYPHEN.test(line)) return line + lineJoint(line, next);
    const [head, tail] = halves(line, next);
    if (CONJUNCTIONS.has(tail) && this.count(head + tail) === 0) return `${line} `;
    return line.endsWith('\u00ad') || this.isSplitWord(line, next) ? line.slice(0, -1) : line;
  }

  private isSplitWord(line: string, next: string): boolean {
    const [head, tail] = halves(line, next);
    if (!tail || /[\d/@]/.test(lastWord(line))) return false;
    const [whole, hyphenated] = [this.count(head + tail), this.count(`${head}-${tail}`)];
    if (whole !== hyphenated) return whole > hyphenated;
    if (/^\p{Lu}/u.test(next) && !/\p{Lu}{2}.$/u.test(line)) return false;
    if (HYPHENATED_PREFIXES.has(head) || lastWord(line).includes('-') || /^\p{L}+-\p{L}/u.test(next)) return false;
    return this.splitsWords || this.count(head) === 0 || this.count(tail) === 0;
  }

  private count(word: string): number {
    return this.counts.get(word) ?? 0;
  }
}
