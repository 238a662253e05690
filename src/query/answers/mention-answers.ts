import { Injectable } from '@nestjs/common';
import sql, { empty } from 'sql-template-tag';
import { count, type Draft, withCoverage } from '#libs/answers/draft';
import { type ItemMentions, listMentions } from '#libs/answers/mention-list';
import type { MentionsIntent } from '#libs/answers/mentions-intent';
import { Database } from '#src/platform/database/database';
import { type MentionRow, toMention } from '../insights/item-insights.js';
import type { Inquiry } from './inquiry.js';
import { ListAnswers } from './list-answers.js';
import { coverageOf, idsOf, Shelf, type ShelvedItem } from './shelf.js';

/** Bounds the memory that one list takes. The most notable mentions of each item are read first. */
const MOST_MENTIONS = 30_000;

/** Answers with what items mention or recommend. */
@Injectable()
export class MentionAnswers {
  constructor(
    private readonly database: Database,
    private readonly shelf: Shelf,
    private readonly listAnswers: ListAnswers,
  ) {}

  /** Undefined when the recorded mentions cannot settle the question, which is then answered like any other. */
  async answer(inquiry: Inquiry, intent: MentionsIntent): Promise<Draft | undefined> {
    // Which books are "about design" is for a model to judge; the mentions only know which share a sentence with the word.
    if (inquiry.writer && intent.qualifiers.length > 0 && intent.types.length > 0)
      return this.listAnswers.ofSubject(inquiry, inquiry.question);

    const { items, inScope } = await this.shelf.items(inquiry);
    inquiry.onStep?.({ step: 'reading', label: `Reading what is mentioned in ${count(items.length, 'item')}` });
    const { byItem, complete } = await this.mentions(items, intent);
    const draft = listMentions(intent, byItem);
    const coverage = coverageOf(items, inScope);
    return draft && withCoverage(draft, { ...coverage, complete: coverage.complete && complete });
  }

  private async mentions(
    items: readonly ShelvedItem[],
    { types, recommended }: MentionsIntent,
  ): Promise<{ byItem: ItemMentions[]; complete: boolean }> {
    const ids = idsOf(items);
    const mentions = await this.database.query<MentionRow & { itemId: string }>(sql`
      SELECT item_id AS "itemId", name, type, count, recommended, url, locations FROM mentions
      WHERE item_id = ANY(${ids}::uuid[]) ${types.length > 0 ? sql`AND type = ANY(${types}::text[])` : empty}
        ${recommended ? sql`AND recommended` : empty}
      ORDER BY ordinal LIMIT ${MOST_MENTIONS}`);
    const rest = await this.database.query<Pick<ItemMentions, 'itemId' | 'speakers' | 'advice'>>(sql`
      SELECT item_id AS "itemId", speakers, advice FROM item_insights WHERE item_id = ANY(${ids}::uuid[])`);

    const byItem = new Map<string, ItemMentions>(
      items.map(({ itemId, title }) => [itemId, { itemId, title, speakers: [], advice: [], mentions: [] }]),
    );
    for (const row of rest) Object.assign(byItem.get(row.itemId) ?? {}, row);
    for (const row of mentions) byItem.get(row.itemId)?.mentions.push(toMention(row));
    return { byItem: [...byItem.values()], complete: mentions.length < MOST_MENTIONS };
  }
}
