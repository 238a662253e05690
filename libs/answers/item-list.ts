// Answers "which episodes talk about…?" from the passages that search finds.
import { groupBy } from '../lists/group-by.js';
import { count, type Draft, list } from './draft.js';
import { sentencesOn } from './sentence-list.js';
import { linesOf, type Source } from './source.js';

const MOST_ITEMS = 20;
const CITATIONS_AN_ITEM = 2;

/** Takes the passages best first. Undefined when none of them names the subject. */
export function listItems(subject: string, passages: readonly Source[]): Draft | undefined {
  const naming = [...linesOf(passages).values()].flatMap((lines) => sentencesOn(subject, lines));
  const entries = groupBy(naming, ({ itemId }) => itemId)
    .sort((a, b) => b.length - a.length)
    .slice(0, MOST_ITEMS)
    .map((quotes) => ({ name: quotes[0].title, evidence: quotes.slice(0, CITATIONS_AN_ITEM) }));
  if (entries.length === 0) return undefined;
  const order = entries.length > 1 ? ', those with most on it first' : '';
  return list(`Search found it in ${count(entries.length, 'item')}${order}:`, entries, 'extractive');
}
