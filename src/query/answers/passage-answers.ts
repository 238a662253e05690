import { Injectable } from '@nestjs/common';
import { count, type Draft, paragraphs, quotedPoint, unanswered, withNotice } from '#libs/answers/draft';
import { isOpenEnded, subjectOf } from '#libs/answers/question';
import { chooseQuotes, FOR_A_FACT, FOR_A_SUBJECT } from '#libs/answers/quote';
import { rankLines } from '#libs/answers/rank';
import type { Evidence } from '#libs/answers/source';
import { writeAnswer } from '#libs/answers/write-answer';
import type { Inquiry } from './inquiry.js';
import { type Found, Sources } from './sources.js';

/** Answers a question from the passages that search finds for it. */
@Injectable()
export class PassageAnswers {
  constructor(private readonly sources: Sources) {}

  async answer(inquiry: Inquiry): Promise<Draft> {
    const { question, writer, onStep, onText = () => {} } = inquiry;
    onStep?.({ step: 'searching', label: 'Searching' });
    const found = await this.sources.find(inquiry, subjectOf(question));
    if (found.hits.length === 0) return unanswered();
    onStep?.({ step: 'reading', label: `Reading ${count(found.hits.length, 'passage')}` });

    if (writer) {
      onStep?.({ step: 'writing', label: 'Writing the answer' });
      const written = await writeAnswer(question, found, writer, onText);
      if (written) return written;
    }
    const quotes = await bestQuotes(inquiry, found);
    const quoted = quotes.length > 0 ? paragraphs(quotes.map(quotedPoint), 'extractive') : unanswered();
    const message = "None of the model's citations matched the sources, so its answer was set aside for this one.";
    return writer ? withNotice(quoted, { code: 'citations_removed', message }) : quoted;
  }

  async quotes(inquiry: Inquiry): Promise<Evidence[]> {
    return bestQuotes(inquiry, await this.sources.find(inquiry, subjectOf(inquiry.question)));
  }
}

/** Empty when the sources do not say. */
async function bestQuotes({ question, alreadyQuoted }: Inquiry, found: Found): Promise<Evidence[]> {
  const { lines, confidence } = await rankLines(subjectOf(question), found, found.compare);
  return confidence < 0 ? [] : chooseQuotes(lines, isOpenEnded(question) ? FOR_A_SUBJECT : FOR_A_FACT, alreadyQuoted);
}
