import type { Segment } from '../contracts/location.js';
import { findCut } from './cut.js';
import { locate } from './locate.js';
import type { Passage, Span } from './passage.js';
import { overlapping, trimRange, type Range } from './range.js';
import { splitSentences } from './sentences.js';

export interface TokenLimit {
  countTokens(text: string): number;
  maxTokens: number;
}

/** In characters rather than tokens, so that passages are of a size to read whatever the embedder's limit. */
const TARGET_LENGTH = 600;
const MIN_LENGTH = TARGET_LENGTH / 4;
const MAX_LENGTH = TARGET_LENGTH + MIN_LENGTH;
/** A passage this long ends with its paragraph or its speaker's turn, rather than take in the start of the next. */
const FULL_ENOUGH = TARGET_LENGTH * 0.7;

const UNSPACED_END = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー、。，！？]$/u;
const UNSPACED_START = /^[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]/u;

/**
 * Groups segments into passages of whole sentences. No passage crosses a page or a section or exceeds the token limit
 * (unless a single grapheme does). In a passage's text a line break separates paragraphs and speakers' turns.
 */
export function chunk(segments: readonly Segment[], limit: TokenLimit): Passage[] {
  return [...passagesOf(segments, limit)];
}

/** `chunk`, a passage at a time, for a caller that lets other work run in between. */
export function* passagesOf(segments: readonly Segment[], limit: TokenLimit): Generator<Passage> {
  for (const run of splitAtPagesAndSections(segments)) {
    const whole = join(run);
    const sentences = splitSentences(whole.text).flatMap((sentence) => cutToLength(whole, sentence));
    for (const packed of pack(whole.text, sentences)) {
      for (const range of cutToTokens(whole.text, packed, sentences, limit)) yield excerpt(whole, range);
    }
  }
}

/** Passages that follow one another, as one. */
export function joinPassages(passages: readonly Passage[]): Passage {
  let text = '';
  const spans: Span[] = [];
  for (const passage of passages) {
    if (text && !(UNSPACED_END.test(text.slice(-2)) && UNSPACED_START.test(passage.text))) text += ' ';
    const offset = text.length;
    text += passage.text;
    spans.push(...passage.spans.map((span) => ({ ...span, from: span.from + offset, to: span.to + offset })));
  }
  return { ...locate({ spans }, 0, text.length), text, spans };
}

function splitAtPagesAndSections(segments: readonly Segment[]): Segment[][] {
  const runs: Segment[][] = [];
  for (const segment of segments) {
    if (!segment.text.trim()) continue;
    const run = runs.at(-1);
    if (run && run[0]!.page === segment.page && run[0]!.section === segment.section) run.push(segment);
    else runs.push([segment]);
  }
  return runs;
}

function join(segments: readonly Segment[]): Passage {
  let text = '';
  const spans: Span[] = [];
  for (const [index, segment] of segments.entries()) {
    const { text: words, ...location } = segment;
    if (index > 0) text += separator(segments[index - 1]!, segment);
    const from = text.length;
    text += words.trim();
    spans.push({ ...location, from, to: text.length });
  }
  return { text, spans };
}

/** One speaker's captions run on, because a sentence may span several. */
function separator(previous: Segment, next: Segment): string {
  if (next.start === undefined || previous.speaker !== next.speaker) return '\n';
  return UNSPACED_END.test(previous.text.slice(-2)) && UNSPACED_START.test(next.text) ? '' : ' ';
}

function cutToLength({ text, spans }: Passage, sentence: Range): Range[] {
  const pieces: Range[] = [];
  let rest = sentence;
  while (rest.to - rest.from > MAX_LENGTH) {
    const cut = findCut(text, rest, rest.from + TARGET_LENGTH, spans);
    pieces.push(trimRange(text, { from: rest.from, to: cut }));
    rest = trimRange(text, { from: cut, to: rest.to });
  }
  return rest.from < rest.to ? [...pieces, rest] : pieces;
}

function pack(text: string, sentences: readonly Range[]): Range[] {
  const packed: Range[] = [];
  for (const sentence of sentences) {
    const open = packed.at(-1);
    if (open && hasRoom(text, open, sentence)) open.to = sentence.to;
    else packed.push({ ...sentence });
  }
  return packed;
}

function hasRoom(text: string, passage: Range, sentence: Range): boolean {
  const length = passage.to - passage.from;
  const lengthWithSentence = sentence.to - passage.from;
  const wouldLeaveScrap = length < MIN_LENGTH || text.length - sentence.from < MIN_LENGTH;
  if (wouldLeaveScrap) return lengthWithSentence <= MAX_LENGTH;
  if (length >= FULL_ENOUGH && text.slice(passage.to, sentence.from).includes('\n')) return false;
  return lengthWithSentence <= TARGET_LENGTH;
}

function cutToTokens(text: string, range: Range, sentences: readonly Range[], limit: TokenLimit): Range[] {
  if (range.from === range.to) return [];
  if (limit.countTokens(text.slice(range.from, range.to)) <= limit.maxTokens) return [range];

  const middle = Math.floor((range.from + range.to) / 2);
  const cut = sentenceEndNearest(middle, overlapping(sentences, range)) ?? findCut(text, range, middle, []);
  if (cut === range.to) return [range];
  const halves = [
    { from: range.from, to: cut },
    { from: cut, to: range.to },
  ];
  return halves.flatMap((half) => cutToTokens(text, trimRange(text, half), sentences, limit));
}

function sentenceEndNearest(offset: number, sentences: readonly Range[]): number | undefined {
  const ends = sentences.slice(0, -1).map(({ to }) => to);
  return ends.sort((a, b) => Math.abs(a - offset) - Math.abs(b - offset))[0];
}

function excerpt(whole: Passage, range: Range): Passage {
  const spans = overlapping(whole.spans, range).map((span) => {
    const from = Math.max(span.from, range.from);
    const to = Math.min(span.to, range.to);
    return { ...locate({ spans: [span] }, from, to), from: from - range.from, to: to - range.from };
  });
  const text = whole.text.slice(range.from, range.to);
  return { ...locate({ spans }, 0, text.length), text, spans };
}
