import { Injectable } from '@nestjs/common';
import { asAnswerText } from '#libs/answers/citations';
import { count, type Draft, unanswered, withNotice } from '#libs/answers/draft';
import { type EarlierTurn, standaloneQuestion } from '#libs/answers/follow-up';
import { intentOf } from '#libs/answers/intent';
import { attributionOf, sidesOf } from '#libs/answers/question';
import { rewriteFollowUp } from '#libs/writing/write-answer';
import { ProviderError } from '#libs/models/call';
import { Collections } from '#src/library/collections/collections';
import { Items } from '#src/library/items/items';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { log } from '#src/platform/logging/log';
import { Quotas } from '#src/usage/quotas';
import { Writers } from '../insights/writers.js';
import type { Inquiry, Listener } from './inquiry.js';
import { ListAnswers } from './list-answers.js';
import { MentionAnswers } from './mention-answers.js';
import { NamedItems } from './named-items.js';
import { PassageAnswers } from './passage-answers.js';
import { QuestionQueue } from './question-queue.js';
import { Shelf } from './shelf.js';
import { SummaryAnswers } from './summary-answers.js';
import type { Place, Target } from './target.js';

export interface Question extends Target {
  question: string;
  /** Oldest first. */
  history?: readonly EarlierTurn[];
  mode?: 'extractive';
}

export interface Answered {
  answer: Draft;
  /** The question as it was understood, for the `history` of the next one. */
  standalone: string;
}

/** The one way to an answer. It knows nothing of HTTP, and stores nothing. */
@Injectable()
export class Answerer {
  constructor(
    private readonly items: Items,
    private readonly collections: Collections,
    private readonly quotas: Quotas,
    private readonly writers: Writers,
    private readonly queue: QuestionQueue,
    private readonly shelf: Shelf,
    private readonly namedItems: NamedItems,
    private readonly passageAnswers: PassageAnswers,
    private readonly listAnswers: ListAnswers,
    private readonly mentionAnswers: MentionAnswers,
    private readonly summaryAnswers: SummaryAnswers,
  ) {}

  async answer(scope: Scope, question: Question, listener: Listener = {}): Promise<Answered> {
    const leave = this.queue.admit(scope.workspaceId);
    const onStep: Listener['onStep'] = (step) => {
      // A chat model's time is not this machine's.
      if (step.step === 'writing') leave();
      listener.onStep?.(step);
    };
    return this.answerAdmitted(scope, question, { ...listener, onStep }).finally(leave);
  }

  private async answerAdmitted(
    scope: Scope,
    { question, history = [], mode, itemId, collectionId }: Question,
    listener: Listener,
  ): Promise<Answered> {
    await this.requireTarget(scope, { itemId, collectionId });
    await this.quotas.chargeQuestion(scope.workspaceId);
    const quoting: Inquiry = {
      ...listener,
      scope,
      itemId,
      collectionId,
      question: await this.standalone({ scope, itemId, collectionId }, question, history.at(-1)),
      alreadyQuoted: [],
      writer: undefined,
    };
    // Asking the same thing twice should give the same answer; only a follow-up looks for something new.
    if (quoting.question !== question) quoting.alreadyQuoted = history.flatMap(({ quotes }) => quotes ?? []);

    const writer = mode === 'extractive' ? undefined : this.writers.for(scope.workspaceId, 'answer', listener.signal);
    if (!writer) return this.compose(quoting);
    try {
      const standalone = history.length > 0 ? await rewriteFollowUp(question, history, writer) : question;
      return await this.compose({ ...quoting, question: standalone, writer });
    } catch (error) {
      listener.signal?.throwIfAborted();
      if (!(error instanceof ProviderError)) throw error;
      log.warn({ err: error }, 'The chat model failed, so the answer is quoted');
      const { answer, standalone } = await this.compose(quoting);
      const message = 'The chat model could not answer, so this is quoted from the sources instead.';
      return { answer: withNotice(answer, { code: 'model_unavailable', message }), standalone };
    }
  }

  private async standalone(place: Place, question: string, previous: EarlierTurn | undefined): Promise<string> {
    if (!previous || intentOf(question).kind !== 'question') return question;
    const isOfSpeaker = attributionOf(previous.standalone ?? previous.question);
    return standaloneQuestion(question, previous, isOfSpeaker ? await this.shelf.speakers(place) : []);
  }

  private async requireTarget(scope: Scope, { itemId, collectionId }: Target): Promise<void> {
    if (collectionId) await this.collections.require(scope, collectionId);
    const item = itemId ? await this.items.require(scope, itemId) : undefined;
    if (item && collectionId && item.collectionId !== collectionId.toLowerCase()) {
      throw Problem.invalid('itemId: this item is not in that collection. Give only one of the two.');
    }
  }

  private async compose(inquiry: Inquiry): Promise<Answered> {
    return { answer: await this.ofNamedItem(inquiry), standalone: inquiry.question };
  }

  /** A question that names an item is put to that item alone. */
  private async ofNamedItem(inquiry: Inquiry): Promise<Draft> {
    const named = await this.namedItems.in(inquiry);
    if (!named) return this.draft(inquiry);
    const { name, item, rest } = named;
    if (item) {
      const draft = await this.draft({ ...inquiry, itemId: item.itemId, question: rest });
      const message = `This is about “${item.title}”.`;
      return inquiry.itemId ? draft : withNotice(draft, { code: 'item_chosen', message });
    }
    // An ordinary question may be about an episode that is only spoken of here.
    if (intentOf(rest).kind === 'question') return this.draft(inquiry);
    return this.notingUnread(
      inquiry,
      unanswered(`No episode here is called “${asAnswerText(name)}”, or is about that.`),
    );
  }

  private async draft(inquiry: Inquiry): Promise<Draft> {
    const sides = inquiry.writer ? undefined : sidesOf(inquiry.question);
    const draft = sides
      ? await this.passageAnswers.compare(inquiry, sides)
      : ((await this.listOrSummary(inquiry)) ?? (await this.passageAnswers.answer(inquiry)));
    const isSure = draft.answered && !draft.notices.some(({ code }) => code === 'closest_quotes');
    return isSure && !draft.coverage ? draft : this.notingUnread(inquiry, draft);
  }

  /** Undefined for a question that the best passages should answer. */
  private async listOrSummary(inquiry: Inquiry): Promise<Draft | undefined> {
    const intent = intentOf(inquiry.question);
    switch (intent.kind) {
      case 'summary':
        return this.summaryAnswers.answer(inquiry);
      case 'mentions':
        return this.mentionAnswers.answer(inquiry, intent);
      case 'list':
        return this.listAnswers.ofSubject(inquiry, intent.subject);
      case 'speakers':
        return this.listAnswers.ofSpeakers(inquiry, intent.role);
      case 'items':
        return this.listAnswers.ofItems(inquiry, intent.subject);
      case 'question':
        return undefined;
    }
  }

  /** "The sources do not say" and "this is all of them" both mislead while some sources are still unread. */
  private async notingUnread(inquiry: Inquiry, draft: Draft): Promise<Draft> {
    const { readable, unread } = await this.shelf.count(inquiry);
    if (readable + unread === 0)
      return unanswered('There is nothing here to ask yet. Add a recording or a document first.');
    if (unread === 0) return draft;
    const message = `${count(unread, 'item')} could not be read, being still in progress or having failed.`;
    return withNotice(readable === 0 ? unanswered('Nothing here is ready to be asked yet.') : draft, {
      code: 'items_not_ready',
      message,
    });
  }
}
