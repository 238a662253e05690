import { Injectable } from '@nestjs/common';
import { count, type Draft, paragraphs, quotedPoint, unanswered, withNotice } from '#libs/answers/draft';
import { attributionOf, isOpenEnded, type Sought, soughtBy, termsOf } from '#libs/answers/question';
import { chooseQuotes, FOR_A_FACT, FOR_A_SUBJECT } from '#libs/answers/quote';
import { rankLines } from '#libs/answers/rank';
import type { Evidence } from '#libs/answers/source';
import { writeAnswer } from '#libs/answers/write-answer';
import type { Inquiry } from './inquiry.js';
import { Shelf } from './shelf.js';
import { type Found, Sources } from './sources.js';

const NO_SUBJECT = 'Name what you want to know about, or ask for a summary or for what is recommended.';

/** Answers a question from the passages that search finds for it. */
@Injectable()
export class PassageAnswers {
  constructor(
    private readonly shelf: Shelf,
    private readonly sources: Sources,
  ) {}

  async answer(inquiry: Inquiry): Promise<Draft> {
    const { question, writer, onStep, onText = () => {} } = inquiry;
    if (!writer && termsOf(question, 'en').length === 0) return unanswered(NO_SUBJECT);
    onStep?.({ step: 'searching', label: 'Searching' });
    const sought = await this.sought(inquiry);
    const found = await this.sources.find(inquiry, sought);
    if (found.hits.length === 0) return unanswered();
    onStep?.({ step: 'reading', label: `Reading ${count(found.hits.length, 'passage')}` });

    if (writer) {
      onStep?.({ step: 'writing', label: 'Writing the answer' });
      const written = await writeAnswer(question, found, writer, onText);
      if (written) return written;
    }
    const quoted = toDraft(await bestQuotes(inquiry, sought, found));
    const message = "None of the model's citations matched the sources, so its answer was set aside for this one.";
    return writer ? withNotice(quoted, { code: 'citations_removed', message }) : quoted;
  }

  async quotes(inquiry: Inquiry): Promise<Evidence[]> {
    const sought = await this.sought(inquiry);
    return (await bestQuotes(inquiry, sought, await this.sources.find(inquiry, sought))).quotes;
  }

  private async sought(inquiry: Inquiry): Promise<Sought> {
    const { question } = inquiry;
    return soughtBy(question, attributionOf(question) ? await this.shelf.speakers(inquiry) : []);
  }
}

interface BestQuotes {
  /** Empty when the sources do not say. */
  quotes: Evidence[];
  isLoose: boolean;
}

async function bestQuotes({ question, alreadyQuoted }: Inquiry, sought: Sought, found: Found): Promise<BestQuotes> {
  const { lines, confidence, isLoose } = await rankLines(sought, found, found.compare);
  const limits = isOpenEnded(question) ? FOR_A_SUBJECT : FOR_A_FACT;
  return { quotes: confidence < 0 ? [] : chooseQuotes(lines, limits, alreadyQuoted), isLoose };
}

function toDraft({ quotes, isLoose }: BestQuotes): Draft {
  if (quotes.length === 0) return unanswered();
  const draft = paragraphs(quotes.map(quotedPoint), 'extractive');
  const message =
    'These are the closest quotes. They use few of the words asked about, and may not settle the question.';
  return isLoose ? withNotice(draft, { code: 'closest_quotes', message }) : draft;
}
