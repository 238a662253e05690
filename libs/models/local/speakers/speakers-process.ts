import { groupVoices, type Voices } from '../../../speakers/group-voices.js';
import type { Utterance } from '../../../speakers/voice-print.js';
import { type ReaderSetup, serveModel } from '../serve-model.js';
import { VoiceEncoder } from './voice-encoder.js';

export interface SpeakersProcess {
  hear(sentences: Int16Array[]): Promise<(Utterance | undefined)[]>;
  /** It needs no model, but is too much work for a server's own thread. */
  group(request: { utterances: (Utterance | undefined)[]; count: number | undefined }): Promise<Voices>;
}

serveModel(async ({ path, threads }: ReaderSetup): Promise<SpeakersProcess> => {
  const encoder = await VoiceEncoder.load(path, threads);
  return {
    hear: (sentences) => encoder.hear(sentences),
    group: ({ utterances, count }) => Promise.resolve(groupVoices(utterances, count)),
  };
});
