import type { Segment } from '../contracts/location.js';
import { splitSentences } from '../text/sentences.js';
import { type Frame, FRAME_SECONDS, pausesIn, secondsAt, SPEECH_THRESHOLD } from './cuts.js';

export interface TimedText {
  text: string;
  /** When the character at `offset` is spoken, in seconds from the start of the frames. */
  secondsAt(offset: number): number;
  /** How far off those times may be. A sentence break moves this far to reach a pause. */
  toleranceSeconds: number;
}

/** Splits what was said in `frames` into sentences, timed on the recording's own clock. Times only rise. */
export function timeSentences(frames: readonly Frame[], timed: TimedText): Segment[] {
  const sentences = splitSentences(timed.text).filter(({ from, to }) =>
    /[\p{L}\p{N}]/u.test(timed.text.slice(from, to)),
  );
  const isSpeech = ({ speech }: Frame): boolean => speech >= SPEECH_THRESHOLD;
  const last = frames.findLastIndex(isSpeech) + 1;
  let start = frames.findIndex(isSpeech);
  if (start < 0) return [];
  let pauses = pausesIn(frames).filter((pause) => pause.start > start && pause.end < last);

  return sentences.map(({ from, to }, index) => {
    const next = sentences[index + 1];
    let gap = { start: last, end: last };
    if (next) {
      const estimate = Math.min(last - 1, Math.max(start + 1, Math.round(timed.secondsAt(next.from) / FRAME_SECONDS)));
      gap = nearestPause(pauses, estimate, timed.toleranceSeconds / FRAME_SECONDS) ?? {
        start: estimate,
        end: estimate,
      };
      pauses = pauses.filter((pause) => pause.start > gap.end);
    }
    const segment = {
      text: timed.text.slice(from, to),
      start: secondsAt(frames[start]!.position),
      end: secondsAt(gap.start > start ? frames[gap.start - 1]!.position + 1 : frames[start]!.position),
    };
    start = gap.end;
    return segment;
  });
}

function nearestPause<Pause extends { start: number; end: number }>(
  pauses: Pause[],
  index: number,
  reach: number,
): Pause | undefined {
  const distance = ({ start, end }: Pause): number => Math.max(0, start - index, index - end);
  return pauses.filter((pause) => distance(pause) <= reach).sort((a, b) => distance(a) - distance(b))[0];
}
