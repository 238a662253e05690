// The forms that an answer takes, before it belongs to a conversation.
import type { Answer, Coverage, ListEntry, Notice } from '../contracts/ask.js';
import { asAnswerText, Citations } from './citations.js';
import type { Evidence } from './source.js';

export type Draft = Omit<Answer, 'conversationId'>;

export interface Entry extends Omit<ListEntry, 'citations'> {
  evidence: Evidence[];
}

/** A statement and what it rests on. */
export interface Point {
  text: string;
  evidence: Evidence[];
}

const MOST_ENTRIES = 500;

export function unanswered(answer = 'The sources do not say.', mode: Draft['mode'] = 'extractive'): Draft {
  return { answered: false, answer, mode, citations: [], notices: [] };
}

export function withNotice(draft: Draft, notice: Notice): Draft {
  return { ...draft, notices: [...draft.notices, notice] };
}

export function withRemovals(draft: Draft, removed: number): Draft {
  const message = `${count(removed, 'citation')} did not match the sources and ${removed === 1 ? 'was' : 'were'} removed. Do not rely on a statement that has none.`;
  return removed > 0 ? withNotice(draft, { code: 'citations_removed', message }) : draft;
}

export function quotedPoint(evidence: Evidence): Point {
  return { text: evidence.speaker ? `${evidence.speaker}: ${evidence.quote}` : evidence.quote, evidence: [evidence] };
}

export function paragraphs(points: readonly Point[], mode: Draft['mode']): Draft {
  const citations = new Citations();
  const answer = points
    .map(({ text, evidence }) => `${asAnswerText(text)} ${citations.markers(evidence)}`)
    .join('\n\n');
  return { answered: true, answer, mode, citations: citations.list, notices: [] };
}

export function list(heading: string, all: readonly Entry[], mode: Draft['mode']): Draft {
  const citations = new Citations();
  const shown = all.slice(0, MOST_ENTRIES);
  const lines = shown.map(({ name, evidence }) => `- ${asAnswerText(name)} ${citations.markers(evidence)}`);
  const entries = shown.map(({ evidence, ...entry }) => ({
    ...entry,
    citations: [...new Set(evidence.map((each) => citations.number(each)))],
  }));
  const draft = {
    answered: true,
    answer: [heading, ...lines].join('\n'),
    mode,
    citations: citations.list,
    entries,
    notices: [],
  };
  const message = `Only the first ${MOST_ENTRIES} of ${count(all.length, 'entry', 'entries')} are shown. Ask about one collection or item for the rest.`;
  return all.length > MOST_ENTRIES ? withNotice(draft, { code: 'list_shortened', message }) : draft;
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en')} ${amount === 1 ? one : many}`;
}

function duration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (minutes === 0) return count(Math.round(seconds), 'second');
  return minutes < 120 ? count(minutes, 'minute') : count(Math.round(minutes / 60), 'hour');
}

/** Ends the answer by saying how much was read. */
export function withCoverage(draft: Draft, coverage: Coverage): Draft {
  const { itemsRead, itemsInScope, wordsRead, secondsRead, pagesRead, complete } = coverage;
  const sizes = [secondsRead && duration(secondsRead), pagesRead && count(pagesRead, 'page'), count(wordsRead, 'word')];
  const whole = itemsInScope === 1 ? 'all of it' : `all ${count(itemsInScope, 'item')}`;
  const part =
    itemsInScope === 1
      ? 'only part of it'
      : `only ${itemsRead.toLocaleString('en')} of ${count(itemsInScope, 'item')} in full`;
  return {
    ...draft,
    coverage,
    answer: `${draft.answer}\n\nRead ${complete ? whole : part}: ${sizes.filter(Boolean).join(', ')}.`,
  };
}
