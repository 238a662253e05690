import { Injectable } from '@nestjs/common';
import { count, type Draft, withCoverage } from '#libs/answers/draft';
import type { Role } from '#libs/answers/intent';
import { listItems } from '#libs/answers/item-list';
import { listSentences, sentencesOn } from '#libs/answers/sentence-list';
import { type Evidence, type Line, linesOf } from '#libs/answers/source';
import { listSpeakers, peopleIn, type Person } from '#libs/answers/speaker-list';
import { writeList } from '#libs/writing/write-list';
import type { Inquiry } from './inquiry.js';
import { PassageAnswers } from './passage-answers.js';
import { readThrough } from './read-through.js';
import { coverageOf, Shelf } from './shelf.js';
import { Sources } from './sources.js';

const MOST_EPISODES_FOR_SPEAKERS = 30;
/** About four hours of talk. */
const PASSAGES_FOR_SPEAKERS = 300;

/** Answers with a list: of whatever is said on a subject, of speakers or of items. */
@Injectable()
export class ListAnswers {
  constructor(
    private readonly shelf: Shelf,
    private readonly sources: Sources,
    private readonly passageAnswers: PassageAnswers,
  ) {}

  async ofSubject(inquiry: Inquiry, subject: string): Promise<Draft> {
    const { writer, question } = inquiry;
    const shelved = await this.mostRelevantFirst(inquiry, subject);
    if (writer) {
      const parts: Line[][] = [];
      const coverage = await readThrough(this.shelf, inquiry, shelved, (part) => parts.push(part));
      inquiry.onStep?.({ step: 'writing', label: 'Writing the list' });
      return withCoverage(await writeList(question, parts, writer), coverage);
    }
    const naming: Evidence[] = [];
    const coverage = await readThrough(this.shelf, inquiry, shelved, (part) =>
      naming.push(...sentencesOn(subject, part)),
    );
    const closest = await this.passageAnswers.quotes({ ...inquiry, question: `What is said about ${subject}?` });
    return withCoverage(listSentences(naming, closest), coverage);
  }

  /** Undefined when nobody can be named. */
  async ofSpeakers(inquiry: Inquiry, role: Role | undefined): Promise<Draft | undefined> {
    const { items: all, inScope } = await this.shelf.items(inquiry);
    const items = all.filter(({ kind }) => kind === 'episode').slice(0, MOST_EPISODES_FOR_SPEAKERS);
    inquiry.onStep?.({ step: 'reading', label: `Reading who speaks in ${count(items.length, 'item')}` });
    const people: Person[][] = [];
    for (const item of items) {
      const passages = await this.shelf.passagesOf(inquiry.scope, item);
      people.push(peopleIn([...linesOf(passages.slice(0, PASSAGES_FOR_SPEAKERS)).values()].flat()));
    }
    const draft = listSpeakers(role, people);
    return draft && inScope > 1 ? withCoverage(draft, coverageOf(items, inScope)) : draft;
  }

  /** Undefined when no passage names the subject, though some may be close to it in meaning. */
  async ofItems(inquiry: Inquiry, subject: string): Promise<Draft | undefined> {
    inquiry.onStep?.({ step: 'searching', label: 'Searching' });
    return listItems(subject, await this.sources.across(inquiry, subject));
  }

  /** If not everything can be read, what is read should be what matters. */
  private async mostRelevantFirst(inquiry: Inquiry, subject: string): ReturnType<Shelf['items']> {
    const { items, inScope } = await this.shelf.items(inquiry);
    if (items.length < 2) return { items, inScope };
    const relevant = [...new Set((await this.sources.across(inquiry, subject)).map(({ itemId }) => itemId))];
    const rank = (itemId: string): number => (relevant.includes(itemId) ? relevant.indexOf(itemId) : relevant.length);
    return { items: items.sort((a, b) => rank(a.itemId) - rank(b.itemId)), inScope };
  }
}
