import { eld } from 'eld/extrasmall';
import { groupBy } from '../lists/group-by.js';

const SAMPLES = 5;
const SAMPLE_LENGTH = 400;
/** Below this many bytes the detector is often sure and wrong. */
const MIN_BYTES = 20;
/** The detector is seldom sure of halting speech, but this many samples do not agree by chance. */
const AGREEING_SAMPLES = 4;
/** Nearly all of XQuAD's English questions score this much less as German, the closest of its languages. */
const CLEAR_GAP = 0.15;

/**
 * The main language of a text as an ISO 639-1 code, or undefined if the text is too short or too odd to tell.
 * A long text is sampled at several points, so that a foreign title page or abstract does not decide.
 */
export function detectLanguage(text: string): string | undefined {
  if (Buffer.byteLength(text.slice(0, MIN_BYTES)) < MIN_BYTES) return undefined;
  const results = samplesOf(text).map((sample) => eld.detect(withoutLoanWords(sample)));
  const votes = groupBy(
    results.filter(({ language }) => language),
    ({ language }) => language,
  );
  const sure = (group: typeof results): number => group.filter((result) => result.isReliable()).length;
  const [most] = votes.sort((a, b) => sure(b) - sure(a) || b.length - a.length);
  return most && (sure(most) > 0 || most.length >= AGREEING_SAMPLES) ? most[0].language : undefined;
}

/**
 * Those of the languages that a short text, such as a query, is clearly not in. A few words resemble some language by
 * chance, so only these and English are considered.
 */
export function foreignTo(text: string, languages: readonly string[]): Set<string> {
  const scores: Record<string, number> = eld.detect(withoutLoanWords(text.toWellFormed())).getScores();
  const scoreOf = (language: string): number => scores[language] ?? 0;
  const best = Math.max(...['en', ...languages].map(scoreOf));
  return new Set(languages.filter((language) => best - scoreOf(language) >= CLEAR_GAP));
}

/** Text in another script writes brands and foreign names in Latin letters, which can outweigh its own. */
function withoutLoanWords(text: string): string {
  const rest = text.replace(/\p{sc=Latin}+/gu, ' ');
  const ownBytes = Buffer.byteLength(rest.replace(/\P{L}/gu, ''));
  return ownBytes > text.length - rest.length ? rest : text;
}

function samplesOf(text: string): string[] {
  const count = Math.min(SAMPLES, Math.ceil(text.length / SAMPLE_LENGTH));
  return Array.from({ length: count }, (_, index) => {
    const middle = (text.length * (index + 0.5)) / count;
    const from = Math.max(0, Math.floor(middle - SAMPLE_LENGTH / 2));
    return text.slice(from, from + SAMPLE_LENGTH).toWellFormed();
  });
}
