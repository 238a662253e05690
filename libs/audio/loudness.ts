import { FRAME_SAMPLES, type SpeechDetector } from './cuts.js';

/** Hiss and hum lie under this, in decibels below full scale. */
const QUIETEST_SPEECH = -60;
/** Speech spans about this many decibels below its loudest. */
const SPEECH_RANGE = 35;
const SOFTNESS = 3;

/** Takes whatever is loud for speech. It stands in for the model, and cannot tell speech from music. */
export const detectByLoudness: SpeechDetector = (samples) => {
  const levels = Float32Array.from({ length: Math.floor(samples.length / FRAME_SAMPLES) }, (_, frame) => {
    const own = samples.subarray(frame * FRAME_SAMPLES, (frame + 1) * FRAME_SAMPLES);
    const power = own.reduce((sum, sample) => sum + sample * sample, 1) / FRAME_SAMPLES;
    return 10 * Math.log10(power / 0x8000 ** 2);
  });
  const loudest = levels.reduce((most, level) => Math.max(most, level), -Infinity);
  const threshold = Math.max(QUIETEST_SPEECH, loudest - SPEECH_RANGE);
  return Promise.resolve(levels.map((level) => 1 / (1 + Math.exp((threshold - level) / SOFTNESS))));
};
