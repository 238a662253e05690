import type { Segment } from '../contracts/location.js';
import type { CallOptions, Retiring } from './call.js';

export interface TranscribeOptions extends CallOptions {
  durationSeconds: number;
  /** ISO 639-1; detected from several points of the recording when absent. */
  language?: string;
  /** Names and brands whose spelling the model should prefer. */
  vocabulary?: readonly string[];
  /** The `until` of the last finished part. The rest comes out as it would have in an unbroken run. */
  resumeFrom?: number;
}

export interface TranscribedPart {
  /** One segment a sentence, with rising times. Empty where nobody spoke. */
  segments: Segment[];
  /** The recording is finished up to this second. */
  until: number;
  language: string | undefined;
}

export interface Transcriber extends Retiring {
  /** Yields the parts of the recording at `path` in order. */
  transcribe(path: string, options: TranscribeOptions): AsyncIterable<TranscribedPart>;
}
