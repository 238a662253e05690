import { joinSamples, readSamples, SAMPLE_RATE } from './pcm.js';

/** Speech is told from other sound in frames of 32 ms. */
export const FRAME_SAMPLES = 512;
export const FRAME_SECONDS = FRAME_SAMPLES / SAMPLE_RATE;

/** Gives, for each whole frame of `samples`, the probability that someone is speaking. */
export type SpeechDetector = (samples: Int16Array, signal?: AbortSignal) => Promise<Float32Array>;

export interface Frame {
  /** Its place in the recording, counted in frames. */
  position: number;
  speech: number;
  samples: Int16Array;
}

/** A stretch of a recording that ends at a pause, with its long silences and music taken out. */
export interface Cut {
  /** None where nobody spoke. */
  frames: Frame[];
  /** The second up to which this cut and those before it cover the recording. */
  until: number;
}

/** A run of frames without speech, by their indexes. */
export interface Pause {
  start: number;
  middle: number;
  end: number;
  /** With the frames that were taken out of it. */
  length: number;
}

export interface CutOptions {
  detectSpeech: SpeechDetector;
  maxSeconds: number;
  /** The `until` of an earlier cut. The cuts that follow it are those of an unbroken run. */
  resumeFrom?: number;
  signal?: AbortSignal;
}

/** About a minute. Speech is detected in each block by itself, so the result does not depend on where a run began. */
const BLOCK_FRAMES = 1920;
/** Below the usual 0.5: a word that is dropped is lost, while a noise that is kept costs only time. */
export const SPEECH_THRESHOLD = 0.3;
/** Sound this near to speech is kept, for soft beginnings and endings and so that pauses are still heard. */
const MARGIN_FRAMES = 12;
/** A cut with less clear speech than this holds only clicks or stray notes. */
const MIN_CLEAR_FRAMES = 5;
const CLEAR_SPEECH = 0.6;
/** After this long without speech (10 s), a cut ends however short it is. */
const BREAK_FRAMES = 312;
/** A cut ends at the best pause past this share of its greatest length. */
const SHORTEST_SHARE = 0.7;

/** Cuts a recording at pauses as it is decoded, holding only a minute or two of it at a time. */
export async function* cutAtPauses(path: string, options: CutOptions): AsyncGenerator<Cut> {
  const maxFrames = Math.floor(options.maxSeconds / FRAME_SECONDS);
  const first = Math.round((options.resumeFrom ?? 0) / FRAME_SECONDS);
  let held: Frame[] = [];
  let end = first;
  const release = (count: number, next: number): Cut => {
    const frames = held.slice(0, count);
    held = held.slice(count);
    return { frames: holdsSpeech(frames) ? frames : [], until: secondsAt(held[0]?.position ?? next) };
  };

  for await (const { frames, keep } of detectInBlocks(path, first, options)) {
    for (const frame of frames.filter(({ position }) => position >= first)) {
      end = frame.position + 1;
      if (keep.has(frame)) held.push(frame);
      const sinceSpeech = frame.position - (held.at(-1)?.position ?? frame.position);
      if (held.length > maxFrames) yield release(bestPause(held, maxFrames * SHORTEST_SHARE, maxFrames), end);
      else if (sinceSpeech >= BREAK_FRAMES) yield release(held.length, end);
      else if (held.length === 0 && end % BLOCK_FRAMES === 0) yield release(0, end);
    }
  }
  yield release(held.length, end);
}

/** The speech in a short piece of sound, as a cut of it would hold it. */
export async function speechIn(
  samples: Int16Array,
  detectSpeech: SpeechDetector,
  signal?: AbortSignal,
): Promise<Frame[]> {
  const frames = [...nearSpeech(toFrames(samples, await detectSpeech(samples, signal), 0))];
  return holdsSpeech(frames) ? frames : [];
}

export function samplesOf(frames: readonly Frame[]): Int16Array {
  return joinSamples(frames.map(({ samples }) => samples));
}

export function secondsAt(position: number): number {
  return Math.round(position * FRAME_SECONDS * 1000) / 1000;
}

/**
 * Where to part `frames`, between two indexes: in the middle of the longest pause, counting what was taken out of it,
 * or failing any pause at the quietest frame.
 */
export function bestPause(frames: readonly Frame[], from: number, to: number): number {
  const candidates = pausesIn(frames).filter(({ middle }) => middle >= from && middle <= to);
  const longest = candidates.sort((a, b) => b.length - a.length || b.middle - a.middle)[0];
  if (longest) return longest.middle;
  const start = Math.ceil(from);
  const energies = frames.slice(start, to).map(({ samples }) => samples.reduce((sum, value) => sum + value * value, 0));
  return start + energies.lastIndexOf(Math.min(...energies));
}

export function pausesIn(frames: readonly Frame[]): Pause[] {
  const pauses = [];
  for (let start = 0; start < frames.length; start++) {
    let end = start;
    while (end < frames.length && frames[end]!.speech < SPEECH_THRESHOLD) end++;
    if (end === start) continue;
    const length = frames[end - 1]!.position + 1 - frames[start]!.position;
    pauses.push({ start, end, middle: Math.floor((start + end) / 2), length });
    start = end;
  }
  return pauses;
}

/** Frames in order, a little behind the decoder, since whether to keep one depends on those that follow it. */
async function* detectInBlocks(
  path: string,
  first: number,
  { detectSpeech, signal }: CutOptions,
): AsyncGenerator<{ frames: Frame[]; keep: Set<Frame> }> {
  let position = 0;
  let done: Frame[] = [];
  let undecided: Frame[] = [];
  for await (const block of readSamples(path, BLOCK_FRAMES * FRAME_SAMPLES, { signal })) {
    if (position + BLOCK_FRAMES > first - MARGIN_FRAMES) {
      const frames = [...undecided, ...toFrames(block, await detectSpeech(block, signal), position)];
      const keep = nearSpeech([...done, ...frames]);
      undecided = frames.splice(-MARGIN_FRAMES);
      done = [...done, ...frames].slice(-MARGIN_FRAMES);
      yield { frames, keep };
    }
    position += BLOCK_FRAMES;
  }
  yield { frames: undecided, keep: nearSpeech([...done, ...undecided]) };
}

function toFrames(samples: Int16Array, probabilities: Float32Array, firstPosition: number): Frame[] {
  return Array.from(probabilities, (speech, index) => ({
    position: firstPosition + index,
    speech,
    samples: samples.subarray(index * FRAME_SAMPLES, (index + 1) * FRAME_SAMPLES),
  }));
}

function nearSpeech(frames: Frame[]): Set<Frame> {
  const around = (index: number): Frame[] =>
    frames.slice(Math.max(0, index - MARGIN_FRAMES), index + MARGIN_FRAMES + 1);
  return new Set(frames.filter((_, index) => around(index).some(({ speech }) => speech >= SPEECH_THRESHOLD)));
}

export function holdsSpeech(frames: Frame[]): boolean {
  return frames.filter(({ speech }) => speech >= CLEAR_SPEECH).length >= MIN_CLEAR_FRAMES;
}
