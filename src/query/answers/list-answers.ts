import { Injectable } from '@nestjs/common';
import { count, type Draft, withCoverage } from '#libs/answers/draft';
import type { MentionsIntent } from '#libs/answers/intent';
import { listMentions } from '#libs/answers/mention-list';
import { listSentences, sentencesOn } from '#libs/answers/sentence-list';
import type { Evidence, Line } from '#libs/answers/source';
import { writeList } from '#libs/answers/write-list';
import type { Inquiry } from './inquiry.js';
import { PassageAnswers } from './passage-answers.js';
import { readThrough } from './read-through.js';
import { coverageOf, Shelf } from './shelf.js';
import { Sources } from './sources.js';

/** Answers "list every…" and "what did they recommend" from all that is in scope. */
@Injectable()
export class ListAnswers {
  constructor(
    private readonly shelf: Shelf,
    private readonly sources: Sources,
    private readonly passageAnswers: PassageAnswers,
  ) {}

  /** Undefined when the recorded mentions cannot settle the question, which is then answered like any other. */
  async ofMentions(inquiry: Inquiry, intent: MentionsIntent): Promise<Draft | undefined> {
    // Which books are "about design" is for a model to judge; the mentions only know which share a sentence with the word.
    if (inquiry.writer && intent.qualifiers.length > 0 && intent.types.length > 0)
      return this.ofSubject(inquiry, inquiry.question);

    const { items, inScope } = await this.shelf.items(inquiry);
    inquiry.onStep?.({ step: 'reading', label: `Reading what is mentioned in ${count(items.length, 'item')}` });
    const { byItem, complete } = await this.shelf.mentions(items, intent);
    const draft = listMentions(intent, byItem);
    const coverage = coverageOf(items, inScope);
    return draft && withCoverage(draft, { ...coverage, complete: coverage.complete && complete });
  }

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

  /** If not everything can be read, what is read should be what matters. */
  private async mostRelevantFirst(inquiry: Inquiry, subject: string): ReturnType<Shelf['items']> {
    const { items, inScope } = await this.shelf.items(inquiry);
    if (items.length < 2) return { items, inScope };
    const relevant = await this.sources.itemsOn(inquiry, subject);
    const rank = (itemId: string): number => (relevant.includes(itemId) ? relevant.indexOf(itemId) : relevant.length);
    return { items: items.sort((a, b) => rank(a.itemId) - rank(b.itemId)), inScope };
  }
}
