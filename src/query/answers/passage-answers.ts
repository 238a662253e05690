import { Injectable } from '@nestjs/common';
import { asAnswerText } from '#libs/answers/citations';
import { count, type Draft, unanswered, withNotice } from '#libs/answers/draft';
import { findWindows, type Retrieved } from '#libs/answers/find';
import { termsFound, termsOf } from '#libs/answers/matching';
import { attributionOf, isOpenEnded, soughtBy } from '#libs/answers/question';
import {
  choosePlaces,
  FOR_A_FACT,
  FOR_A_SUBJECT,
  quotedDraft,
  quotesIn,
  type Section,
  THE_BEST_ALONE,
} from '#libs/answers/quote';
import type { Evidence } from '#libs/answers/source';
import type { Window } from '#libs/answers/windows';
import { writeAnswer } from '#libs/writing/write-answer';
import { MAY_NOT_BE_ANSWERED } from '#libs/contracts/doubt';
import type { Inquiry } from './inquiry.js';
import { QuestionQueue } from './question-queue.js';
import { Shelf } from './shelf.js';
import { Sources } from './sources.js';
import { type Weighed, Weighing } from './weighing.js';

const NO_SUBJECT = 'Name what you want to know about, or ask for a summary or for what is recommended.';
const NOTICES = {
  closest: { code: 'closest_quotes', message: MAY_NOT_BE_ANSWERED },
  noJudge: {
    code: 'models_pending',
    message: 'The model that checks answers is not here yet, so this one is less sure than usual.',
  },
  setAside: {
    code: 'citations_removed',
    message: "None of the model's citations matched the sources, so its answer was set aside for this one.",
  },
} as const;

type Reading = Retrieved & Weighed;

/** Answers a question from the passages that search finds for it: find, rerank, judge, and then quote or write. */
@Injectable()
export class PassageAnswers {
  constructor(
    private readonly shelf: Shelf,
    private readonly sources: Sources,
    private readonly weighing: Weighing,
    private readonly queue: QuestionQueue,
  ) {}

  async answer(inquiry: Inquiry): Promise<Draft> {
    const { question, writer, onStep, onText = () => {} } = inquiry;
    if (!writer && termsOf(question, 'en').length === 0) return unanswered(NO_SUBJECT);
    const reading = await this.read(inquiry);
    if (!writer || reading.hits.length === 0) return toDraft(question, reading);

    onStep?.({ step: 'writing', label: 'Writing the answer' });
    const written = await writeAnswer(question, inRankedOrder(reading), writer, onText);
    return written ?? withNotice(toDraft(question, reading), NOTICES.setAside);
  }

  /** Quotes the comparison if the sources make it. Otherwise each side is looked up alone, so that neither is dropped. */
  async compare(inquiry: Inquiry, sides: readonly string[]): Promise<Draft> {
    const direct = await this.read(inquiry);
    const places = placesFor(inquiry.question, direct);
    const isMade = places.some((place) => sides.every((side) => names(place, side)));
    if (direct.verdict === 'answer' && isMade) return toDraft(inquiry.question, direct);

    const sections: Section[] = [];
    for (const side of sides) {
      const reading = await this.read({ ...inquiry, question: `What is said about ${side}?` });
      const ranked = reading.ranked.filter(({ window }) => names(window, side));
      const own = choosePlaces(side, ranked, FOR_A_FACT).slice(0, 2);
      sections.push({
        heading: `${own.length > 0 ? 'On' : 'Nothing was found on'} ${asAnswerText(side)}${own.length > 0 ? ':' : '.'}`,
        places: own,
      });
    }
    if (sections.every((section) => section.places.length === 0)) return unanswered();
    return withNotice(
      quotedDraft([{ heading: 'No comparison of the two was found.', places: [] }, ...sections]),
      NOTICES.closest,
    );
  }

  /** Empty unless the sources answer it. */
  async quotes(inquiry: Inquiry): Promise<Evidence[]> {
    const reading = await this.read(inquiry);
    return reading.verdict === 'answer'
      ? choosePlaces(inquiry.question, reading.ranked, THE_BEST_ALONE).flatMap(quotesIn)
      : [];
  }

  private async read(inquiry: Inquiry): Promise<Reading> {
    const { question, alreadyQuoted, signal, onStep } = inquiry;
    onStep?.({ step: 'searching', label: 'Searching' });
    const sought = soughtBy(question, attributionOf(question) ? await this.shelf.speakers(inquiry) : []);
    return this.queue.inTurn(signal, async () => {
      const retrieved = await this.sources.find(inquiry, sought);
      if (retrieved.hits.length > 0)
        onStep?.({ step: 'reading', label: `Reading ${count(retrieved.hits.length, 'passage')}` });
      const all = findWindows(retrieved, sought.speaker);
      // "Tell me more" is to tell something new.
      const fresh = all.filter(
        ({ window }) =>
          !window.some(({ text }) => text.length > 20 && alreadyQuoted.some((quote) => quote.includes(text))),
      );
      const candidates = isOpenEnded(question) && fresh.length > 0 ? fresh : all;
      const subject = sought.text === question ? undefined : sought.text;
      const asked = { subject, question: sought.speaker ? `What is said about ${subject}?` : question };
      return { ...retrieved, ...(await this.weighing.weigh(inquiry, asked, candidates)) };
    });
  }
}

function placesFor(question: string, { ranked }: Weighed): Window[] {
  return choosePlaces(question, ranked, isOpenEnded(question) ? FOR_A_SUBJECT : FOR_A_FACT);
}

function toDraft(question: string, weighed: Weighed): Draft {
  const places = placesFor(question, weighed);
  const drafts = {
    answer: () => quotedDraft([{ places }]),
    closest: () => withNotice(quotedDraft([{ heading: MAY_NOT_BE_ANSWERED, places }]), NOTICES.closest),
    decline: () => unanswered(),
  };
  const draft = drafts[weighed.verdict]();
  return weighed.lackedJudge ? withNotice(draft, NOTICES.noJudge) : draft;
}

/** The passages of the best windows first, since a model may have room for only a few. */
function inRankedOrder({ hits, neighbours, ranked }: Reading): Retrieved {
  return {
    hits: [...new Set([...ranked.flatMap(({ window }) => window.map(({ source }) => source)), ...hits])],
    neighbours,
  };
}

function names(window: Window, subject: string): boolean {
  const { language } = window[0].source;
  const terms = termsOf(subject, language);
  const found = new Set(window.flatMap(({ text }) => termsFound(text, terms, language)));
  return terms.length > 0 && found.size * 2 > terms.length;
}
