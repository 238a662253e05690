import type { Segment } from '../contracts/location.js';
import { formatClock } from './transcript/clock.js';

type TimedSegment = Segment & { start: number };

/** How long a caption with no end of its own, and none after it, stays up. */
const LAST_CAPTION_SECONDS = 5;
/** In plain text, a pause this long starts a new paragraph. */
const PARAGRAPH_PAUSE_SECONDS = 2;
const PARAGRAPH_LENGTH = 600;

function isTimed(segment: Segment): segment is TimedSegment {
  return segment.start !== undefined;
}

/** Only segments with times can become captions. */
export function hasTimes(segments: readonly Segment[]): boolean {
  return segments.some(isTimed);
}

function continuesParagraph(previous: Segment, segment: Segment, length: number): boolean {
  if (!isTimed(segment) || previous.speaker !== segment.speaker) return false;
  const pause = segment.start - (previous.end ?? segment.start);
  return !/[.?!。？！]$/.test(previous.text) || (pause < PARAGRAPH_PAUSE_SECONDS && length < PARAGRAPH_LENGTH);
}

/** Paragraphs with a blank line between them. Captions are run together, and each turn opens with its speaker. */
export function toText(segments: readonly Segment[]): string {
  const paragraphs: string[] = [];
  for (const [index, segment] of segments.entries()) {
    const previous = segments[index - 1];
    if (previous && continuesParagraph(previous, segment, paragraphs.at(-1)?.length ?? 0)) {
      paragraphs.push(`${paragraphs.pop()} ${segment.text}`);
    } else {
      paragraphs.push(withSpeaker(segment, previous));
    }
  }
  return `${paragraphs.join('\n\n')}\n`;
}

function withSpeaker({ speaker, text }: Segment, previous?: Segment): string {
  return speaker && speaker !== previous?.speaker ? `${speaker}: ${text}` : text;
}

function timing(segment: TimedSegment, next: TimedSegment | undefined, decimalMark: '.' | ','): string {
  const end = segment.end ?? next?.start ?? segment.start + LAST_CAPTION_SECONDS;
  // Players skip a cue that does not end after it starts.
  const shownUntil = Math.max(end, segment.start + 0.001);
  return `${formatClock(segment.start, decimalMark)} --> ${formatClock(shownUntil, decimalMark)}`;
}

function withoutBlankLines(text: string): string {
  return text.replace(/\n\s*\n/g, '\n');
}

function escapeVtt(text: string): string {
  return withoutBlankLines(text).replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function toVtt(segments: readonly Segment[]): string {
  const cues = segments.filter(isTimed).map((segment, index, timed) => {
    const voice = segment.speaker ? `<v ${escapeVtt(segment.speaker)}>` : '';
    return `${timing(segment, timed[index + 1], '.')}\n${voice}${escapeVtt(segment.text)}\n`;
  });
  return ['WEBVTT\n', ...cues].join('\n');
}

export function toSrt(segments: readonly Segment[]): string {
  const cues = segments.filter(isTimed).map((segment, index, timed) => {
    // SRT has no escapes, and an arrow in the text could be taken for the next cue's times.
    const text = withoutBlankLines(withSpeaker(segment, timed[index - 1])).replaceAll('-->', '→');
    return `${index + 1}\n${timing(segment, timed[index + 1], ',')}\n${text}\n`;
  });
  return cues.join('\n');
}
