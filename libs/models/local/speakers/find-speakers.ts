import { readStretches, type Stretch } from '../../../audio/stretches.js';
import type { Voices } from '../../../speakers/group-voices.js';
import type { Utterance } from '../../../speakers/voice-print.js';
import { mapInOrder } from '../../in-order.js';
import type { FindSpeakersOptions } from '../../speaker-finder.js';
import type { ModelPool } from '../model-pool.js';
import type { SpeakersProcess } from './speakers-process.js';

/** The sound is let go as it is heard. What stays is a kilobyte for each sentence. */
export function findSpeakers(
  pool: ModelPool<SpeakersProcess>,
  path: string,
  sentences: readonly Stretch[],
  { count, signal, onProgress }: FindSpeakersOptions,
): Promise<Voices> {
  return pool.inLane(signal, async (lane) => {
    const utterances: (Utterance | undefined)[] = [];
    const sounds = readStretches(path, sentences, signal);
    for await (const heard of mapInOrder(sounds, pool.size + 1, (batch) => pool.run(lane, 'hear', batch))) {
      utterances.push(...heard);
      onProgress?.(utterances.length / sentences.length);
    }
    return pool.run(lane, 'group', { utterances, count });
  });
}
