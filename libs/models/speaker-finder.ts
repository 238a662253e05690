import type { Stretch } from '../audio/stretches.js';
import type { Voices } from '../speakers/group-voices.js';

export interface FindSpeakersOptions {
  /** How many people speak, if someone has said. */
  count?: number;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

/** Says which of a recording's sentences are in the same voice. Undefined when its model cannot be had. */
export type SpeakerFinder = (
  path: string,
  sentences: readonly Stretch[],
  options?: FindSpeakersOptions,
) => Promise<Voices | undefined>;
