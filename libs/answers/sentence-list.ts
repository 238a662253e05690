// The nearest thing to "list every…" for a subject that is no kind of mention, when there is no model to read for it.
import { count, type Draft, list, quotedPoint, unanswered, withNotice } from './draft.js';
import { shareFound, termsFound, termsOf } from './matching.js';
import { type Evidence, evidenceOf, type Line } from './source.js';

/** Lets a long subject miss one of its lesser words. */
const SHARE_OF_WORDS = 0.75;
/** "Every time they mention bees" is about bees. */
const OCCASIONS = /^(?:times?|places?|things?|instances?|mentions?|references?)\b/i;

export function sentencesOn(subject: string, lines: readonly Line[]): Evidence[] {
  const language = lines[0]?.source.language;
  const terms = termsOf(subject.replace(OCCASIONS, ''), language);
  return lines
    .filter(({ text }) => shareFound(terms, termsFound(text, terms, language)) >= SHARE_OF_WORDS)
    .map((line) => evidenceOf([line]));
}

/** The quotes closest in meaning come first, with their context, and then every other sentence that names the subject. */
export function listSentences(naming: readonly Evidence[], closest: readonly Evidence[]): Draft {
  const others = naming.filter(
    ({ itemId, quote }) => !closest.some((close) => close.itemId === itemId && close.quote.includes(quote)),
  );
  const entries = [...closest, ...others].map(quotedPoint).map(({ text, evidence }) => ({ name: text, evidence }));
  if (entries.length === 0) return unanswered();
  const message =
    'These are the sentences that name the subject or are closest to it. One that puts it in other words may be missing.';
  return withNotice(list(`Found ${count(entries.length, 'quote')}:`, entries, 'extractive'), {
    code: 'best_effort_list',
    message,
  });
}
