// What is known of English nouns without their sentence.
import { isFirstName, wordSet } from './english.js';
import { VAGUE_WORDS } from './terms.js';

/** Nouns that only hold a place in a sentence, whatever it is about. */
const EMPTY_NOUNS = wordSet(`
  ability advantage amount answer area background basis beginning benefit bottom challenge chance comment concept context
  conversation default detail difference direction discussion effect effort element experience extent factor figure focus form
  goal guest hand hour information instance issue item kind level link list listener matter middle minute moment month name
  notion opinion opportunity option order percent period person piece plenty portion purpose regard respect rest scenario
  second section side situation solution space standpoint state step story subject table top variety version week world`);
/** They name something, but talk about any kind of work is full of them. */
const WORKADAY =
  /^(?:user|developer|feature|project|tool|app|application|task|team|member|product|company|community|business|system|process|customer|organization|technology|website|(?:blog )?post|software|program|podcast|sponsor)$/;
export function singular(lower: string): string {
  if (lower.length < 4 || /(?:ss|us|is|ics|\.js)$/.test(lower)) return lower;
  return lower.replace(/ies$/, 'y').replace(/(?<=ss|sh|x|tch)es$|s$/, '');
}

export function isEmptyWord(lower: string): boolean {
  const forms = [lower, singular(lower)];
  return forms.some((form) => VAGUE_WORDS.has(form) || EMPTY_NOUNS.has(form)) && !isWorkaday(lower);
}

export function isOnlyFirstName(label: string): boolean {
  return /^\p{Lu}\p{Ll}+$/u.test(label) && isFirstName(label.toLowerCase());
}

export function isPlural(label: string): boolean {
  return singular(label) !== label;
}

export function isWorkaday(label: string): boolean {
  return WORKADAY.test(singular(label));
}
