import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Writer } from '#libs/writing/budget';
import { asAnswerText } from '#libs/answers/citations';
import {
  count,
  type Draft,
  list,
  paragraphs,
  type Point,
  quotedPoint,
  unanswered,
  withCoverage,
} from '#libs/answers/draft';
import type { Line } from '#libs/answers/source';
import { notePoints, sumUp } from '#libs/writing/write-summary';
import type { Quote } from '#libs/contracts/insights';
import { capitalised, leadOf } from '#libs/contracts/summary';
import { Database } from '#src/platform/database/database';
import type { WrittenSentence } from '../insights/item-insights.entity.js';
import type { Inquiry } from './inquiry.js';
import { readThrough } from './read-through.js';
import { coverageOf, idsOf, Shelf, type ShelvedItem } from './shelf.js';

interface ItemSummary {
  itemId: string;
  summary: string | null;
  keyPoints: Quote[];
  topics: string[];
  writtenSummary: WrittenSentence[] | null;
}

/** Beyond this, a summary is no longer something to read at a sitting, nor cheap for a model to write. */
const MOST_ITEMS = 200;
const QUOTES_IN_ALL = 10;
/** In less text than this, too few words come twice to tell its topics. */
const FEWEST_WORDS_FOR_TOPICS = 1000;

function quotedPoints({ itemId, title }: ShelvedItem, summary: ItemSummary | undefined): Point[] {
  return (summary?.keyPoints ?? []).map((point) => {
    const evidence = { itemId, title, ...point };
    return { text: quotedPoint({ ...evidence, quote: capitalised(point.quote) }).text, evidence: [evidence] };
  });
}

/** Sentences from far apart read better once it is known what the whole is about. */
function quotedSummary(item: ShelvedItem, summary: ItemSummary | undefined): Draft {
  const draft = paragraphs(quotedPoints(item, summary), 'extractive');
  const hasTopics = summary && summary.topics.length > 0 && item.words >= FEWEST_WORDS_FOR_TOPICS;
  const lead = leadIn(summary) ?? (hasTopics && `Main topics: ${summary.topics.join(', ')}.`);
  return lead ? { ...draft, answer: `${lead}\n\n${draft.answer}` } : draft;
}

function leadIn(summary: ItemSummary | undefined): string | undefined {
  const lead = summary && !summary.writtenSummary ? leadOf(summary.summary) : undefined;
  return lead && asAnswerText(lead);
}

function writtenPoints({ itemId, title }: ShelvedItem, summary: ItemSummary | undefined): Point[] | undefined {
  return summary?.writtenSummary?.map(({ text, quotes }) => ({
    text,
    evidence: quotes.map((quote) => ({ itemId, title, ...quote })),
  }));
}

/** Answers "summarise". Each item was read in full when it was added, and most of the work is done from that. */
@Injectable()
export class SummaryAnswers {
  constructor(
    private readonly database: Database,
    private readonly shelf: Shelf,
  ) {}

  async answer(inquiry: Inquiry): Promise<Draft> {
    const { items: all, inScope } = await this.shelf.items(inquiry);
    const items = all.slice(0, MOST_ITEMS);
    const [first] = items;
    if (!first) return unanswered();
    inquiry.onStep?.({ step: 'reading', label: `Reading the main points of ${count(items.length, 'item')}` });
    const summaries = await this.summaries(items);

    const written = inquiry.writer && (await this.write(inquiry, inquiry.writer, { items, inScope }, summaries));
    if (written) return written;
    if (items.length === 1)
      return withCoverage(quotedSummary(first, summaries.get(first.itemId)), coverageOf(items, inScope));
    const entries = items.map((item) => {
      const summary = summaries.get(item.itemId);
      const points = quotedPoints(item, summary).slice(0, Math.ceil(QUOTES_IN_ALL / items.length));
      const evidence = points.flatMap((point) => point.evidence);
      const sentences = [leadIn(summary) ?? [], evidence.map(({ quote }) => capitalised(quote))].flat();
      return { name: `${item.title}: ${sentences.join(' ')}`, evidence };
    });
    return withCoverage(list('From each item, the newest first:', entries, 'extractive'), coverageOf(items, inScope));
  }

  private async summaries(items: readonly ShelvedItem[]): Promise<Map<string, ItemSummary>> {
    const rows = await this.database.query<ItemSummary>(sql`
      SELECT item_id AS "itemId", summary, key_points AS "keyPoints", topics, written_summary AS "writtenSummary"
      FROM item_insights JOIN items ON items.id = item_id WHERE item_id = ANY(${idsOf(items)}::uuid[])`);
    return new Map(rows.map((row) => [row.itemId, row]));
  }

  /** Undefined if the model gave nothing that rests on the sources. */
  private async write(
    inquiry: Inquiry,
    writer: Writer,
    shelved: { items: ShelvedItem[]; inScope: number },
    summaries: Map<string, ItemSummary>,
  ): Promise<Draft | undefined> {
    const { items, inScope } = shelved;
    const written = items.map((item) => writtenPoints(item, summaries.get(item.itemId)));
    let coverage = coverageOf(items, inScope);
    let points = items.flatMap((item, index) => written[index] ?? quotedPoints(item, summaries.get(item.itemId)));
    if (items.length === 1 && written[0]) return withCoverage(paragraphs(points, 'generated'), coverage);

    if (items.length === 1) {
      const parts: Line[][] = [];
      coverage = await readThrough(this.shelf, inquiry, shelved, (part) => parts.push(part));
      points = await notePoints(parts, writer);
    }
    inquiry.onStep?.({ step: 'writing', label: 'Writing the summary' });
    const summary = await sumUp(points, writer);
    return summary.length > 0 ? withCoverage(paragraphs(summary, 'generated'), coverage) : undefined;
  }
}
