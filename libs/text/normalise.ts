import type { Segment } from '../contracts/location.js';
import { cleanText } from './clean.js';

const LIGATURES = /[\ufb00-\ufb06\ufb13-\ufb17]/g;
// Joiners (U+200C, U+200D) stay: they spell Persian and Indic words and hold emoji together.
const INVISIBLE = /\u00ad\n?|[\u200b\u2060\u202a-\u202e\u2066-\u2069]/g;

/** Text as it is stored: whole words, single spaces, and no blank lines. */
export function normaliseText(text: string): string {
  return cleanText(text)
    .replace(LIGATURES, (ligature) => ligature.normalize('NFKC'))
    .replace(INVISIBLE, '')
    .replace(/\s+/g, (space) => (space.includes('\n') ? '\n' : ' '))
    .trim()
    .normalize('NFC');
}

/** A title, a section or a name, on one line. Undefined when nothing is left of it. */
export function normaliseLabel(label: string | undefined): string | undefined {
  return normaliseText(label ?? '').replaceAll('\n', ' ') || undefined;
}

function isTime(value: number | undefined): value is number {
  return Number.isFinite(value);
}

function toMilliseconds(seconds: number): number {
  return Math.round(seconds * 1000) / 1000;
}

/** Normalises each segment, drops the empty ones, and makes sure that starts never fall and no end precedes its start. */
export function normaliseSegments(segments: readonly Segment[]): Segment[] {
  const normalised: Segment[] = [];
  let latestStart = 0;
  for (const original of segments) {
    const segment: Segment = { text: normaliseText(original.text) };
    if (!segment.text) continue;
    if (isTime(original.start)) {
      latestStart = Math.max(latestStart, toMilliseconds(original.start));
      segment.start = latestStart;
      if (isTime(original.end)) segment.end = Math.max(latestStart, toMilliseconds(original.end));
    }
    if (original.page !== undefined) segment.page = original.page;
    for (const key of ['speaker', 'section'] as const) {
      const label = normaliseLabel(original[key]);
      if (label) segment[key] = label;
    }
    normalised.push(segment);
  }
  return normalised;
}
