import type { Segment } from '../contracts/location.js';
import { splitSentences } from '../text/sentences.js';
import { type Frame, FRAME_SECONDS, type Pause, pausesIn, secondsAt, SPEECH_THRESHOLD } from './cuts.js';

export interface TimedText {
  text: string;
  /** When the character at `offset` is spoken, in seconds from the start of the frames. */
  secondsAt(offset: number): number;
  /** How far off those times may be. A sentence break moves this far to reach a pause. */
  toleranceSeconds: number;
}

/** Words nearly always reach this probability, and coughs and first notes seldom do. */
const CERTAIN_SPEECH = 0.9;
/** Half a second. Doubtful sound that stands this far from a sentence is not part of it. */
const DETACHED_FRAMES = 15;

/** Splits what was said in `frames` into sentences, timed on the recording's own clock. Times only rise. */
export function timeSentences(frames: readonly Frame[], timed: TimedText): Segment[] {
  const sentences = splitSentences(timed.text).filter(({ from, to }) =>
    /[\p{L}\p{N}]/u.test(timed.text.slice(from, to)),
  );
  const isSpeech = ({ speech }: Frame): boolean => speech >= SPEECH_THRESHOLD;
  const last = frames.findLastIndex(isSpeech) + 1;
  let start = frames.findIndex(isSpeech);
  if (start < 0) return [];
  const pauses = pausesIn(frames).filter((pause) => pause.end < last);

  function gapBefore(offset: number): Pick<Pause, 'start' | 'end'> {
    const estimate = Math.min(last - 1, Math.max(start + 1, Math.round(timed.secondsAt(offset) / FRAME_SECONDS)));
    const distance = (pause: Pause): number => Math.max(0, pause.start - estimate, estimate - pause.end);
    const [nearest] = pauses
      .filter((pause) => pause.start > start && distance(pause) * FRAME_SECONDS <= timed.toleranceSeconds)
      .sort((a, b) => distance(a) - distance(b));
    return nearest ?? { start: estimate, end: estimate };
  }

  return sentences.map(({ from, to }, index) => {
    const next = sentences[index + 1];
    const gap = next ? gapBefore(next.from) : { start: last, end: last };
    const spoken = withoutStraySounds(frames.slice(start, gap.start));
    const first = (spoken[0] ?? frames[start]!).position;
    const end = (spoken.at(-1)?.position ?? first - 1) + 1;
    start = gap.end;
    return { text: timed.text.slice(from, to), start: secondsAt(first), end: secondsAt(end) };
  });
}

function withoutStraySounds(frames: Frame[]): Frame[] {
  const isCertain = ({ speech }: Frame): boolean => speech >= CERTAIN_SPEECH;
  const [first, last] = [frames.findIndex(isCertain), frames.findLastIndex(isCertain)];
  if (first < 0) return frames;
  const pauses = pausesIn(frames).filter(({ length }) => length >= DETACHED_FRAMES);
  return frames.slice(pauses.findLast(({ end }) => end <= first)?.end, pauses.find(({ start }) => start > last)?.start);
}
