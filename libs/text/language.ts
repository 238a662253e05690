import { eld } from 'eld/extrasmall';

const SAMPLES = 5;
const SAMPLE_LENGTH = 400;
/** Below this many bytes the detector is often sure and wrong. */
const MIN_BYTES = 20;

/**
 * The main language of a text as an ISO 639-1 code, or undefined if the text is too short or too odd to tell.
 * A long text is sampled at several points, so that a foreign title page or abstract does not decide.
 */
export function detectLanguage(text: string): string | undefined {
  if (Buffer.byteLength(text.slice(0, MIN_BYTES)) < MIN_BYTES) return undefined;
  const votes = new Map<string, number>();
  for (const sample of samplesOf(text)) {
    const result = eld.detect(sample);
    if (result.language && result.isReliable()) votes.set(result.language, (votes.get(result.language) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}

function samplesOf(text: string): string[] {
  const count = Math.min(SAMPLES, Math.ceil(text.length / SAMPLE_LENGTH));
  return Array.from({ length: count }, (_, index) => {
    const middle = (text.length * (index + 0.5)) / count;
    const from = Math.max(0, Math.floor(middle - SAMPLE_LENGTH / 2));
    return text.slice(from, from + SAMPLE_LENGTH).toWellFormed();
  });
}
