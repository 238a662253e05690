import { FRAME_SECONDS, samplesOf, type SpeechDetector, speechIn } from '../../../audio/cuts.js';
import { readSamples, SAMPLE_RATE } from '../../../audio/pcm.js';
import { WINDOW_SECONDS } from './mel.js';
import { likeliest } from './probabilities.js';

export interface LanguageSources {
  detectSpeech: SpeechDetector;
  identify(window: Int16Array): Promise<Record<string, number>>;
  signal?: AbortSignal;
}

/** Where to listen, as shares of the recording: away from its opening first, then more widely if that leaves doubt. */
const ROUNDS = [
  [0.35, 0.75],
  [0.05, 0.2, 0.55, 0.95],
];
const CLEAR_MAJORITY = 0.8;
const ENOUGH_SPEECH_SECONDS = 15;

/** The language that most of a recording is spoken in, or undefined if no speech was found where it listened. */
export async function detectLanguage(
  path: string,
  durationSeconds: number,
  sources: LanguageSources,
): Promise<string | undefined> {
  const seconds = Math.min(WINDOW_SECONDS, durationSeconds / 3);
  const secondsSpoken: Record<string, number> = {};
  for (const points of ROUNDS) {
    const votes = await Promise.all(
      points.map((share) => listen(path, share * (durationSeconds - seconds), seconds, sources)),
    );
    for (const [code, weight] of votes.flat()) secondsSpoken[code] = (secondsSpoken[code] ?? 0) + weight;
    const weights = Object.values(secondsSpoken);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    if (total >= ENOUGH_SPEECH_SECONDS && Math.max(...weights) >= CLEAR_MAJORITY * total) break;
  }
  return likeliest(secondsSpoken);
}

/** The seconds of speech in one excerpt, shared among the languages by their probability. */
async function listen(
  path: string,
  nearSecond: number,
  seconds: number,
  sources: LanguageSources,
): Promise<[string, number][]> {
  const { signal } = sources;
  for await (const excerpt of readSamples(path, Math.floor(seconds * SAMPLE_RATE), { nearSecond, signal })) {
    const frames = await speechIn(excerpt, sources.detectSpeech, signal);
    if (frames.length === 0) break;
    const probabilities = Object.entries(await sources.identify(samplesOf(frames)));
    return probabilities.map(([code, probability]) => [code, probability * frames.length * FRAME_SECONDS]);
  }
  return [];
}
