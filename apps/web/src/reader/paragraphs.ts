import type { Chapter, Segment } from '#libs/contracts/location';

/** About five lines at the reader's width. */
const PARAGRAPH_LENGTH = 360;
const PAUSE_SECONDS = 2.5;
const SENTENCE_END = /[.!?…。！？]["'”’)]?$/;

export interface Paragraph {
  /** The place of its first segment in the content. */
  first: number;
  segments: [Segment, ...Segment[]];
  length: number;
  /** These three are set only where they change. */
  heading?: string;
  speaker?: string;
  page?: number;
}

/** Captions and spoken sentences run together into paragraphs. A segment without times is one already. */
export function toParagraphs(segments: Segment[], chapters: Chapter[]): Paragraph[] {
  const paragraphs: Paragraph[] = [];
  const chapterStarts = new Map(
    chapters.flatMap(({ start, title }) =>
      start === undefined ? [] : [[Math.max(0, segmentAt(segments, start)), title]],
    ),
  );

  for (const [index, segment] of segments.entries()) {
    const previous = segments[index - 1];
    const changed = <Key extends keyof Segment>(key: Key): Segment[Key] | undefined =>
      segment[key] === previous?.[key] ? undefined : segment[key];
    const heading = chapterStarts.get(index) ?? changed('section');
    const open = paragraphs.at(-1);
    if (open && previous && !heading && continues(open, previous, segment)) {
      open.segments.push(segment);
      open.length += segment.text.length;
    } else {
      paragraphs.push({
        first: index,
        segments: [segment],
        length: segment.text.length,
        heading,
        speaker: changed('speaker'),
        page: changed('page'),
      });
    }
  }
  return paragraphs;
}

function continues({ length }: Paragraph, previous: Segment, next: Segment): boolean {
  if (next.start === undefined || next.speaker !== previous.speaker) return false;
  if (!SENTENCE_END.test(previous.text)) return length < 2 * PARAGRAPH_LENGTH;
  // Where speakers are not named, a question is the best sign of a new turn.
  if (!next.speaker && next.text.endsWith('?') && length > PARAGRAPH_LENGTH / 2) return false;
  return length < PARAGRAPH_LENGTH && next.start - (previous.end ?? next.start) < PAUSE_SECONDS;
}

/** A player reports the time that it was sent to a little off, which must not select the sentence before. */
const SEEK_TOLERANCE_SECONDS = 0.05;

/** The segment that is being spoken, or was last; -1 before the first. */
export function segmentAt(segments: Segment[], seconds: number): number {
  return segments.findLastIndex(({ start }) => start !== undefined && start <= seconds + SEEK_TOLERANCE_SECONDS);
}

export function paragraphOf(paragraphs: Paragraph[], segment: number): number {
  return paragraphs.findLastIndex(({ first }) => first <= segment);
}
