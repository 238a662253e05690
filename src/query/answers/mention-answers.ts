import { Injectable } from '@nestjs/common';
import sql, { empty } from 'sql-template-tag';
import { count, type Draft, withCoverage, withNotice } from '#libs/answers/draft';
import { type ItemMentions, listMentions } from '#libs/answers/mention-list';
import type { MentionsIntent } from '#libs/answers/mentions-intent';
import { Database } from '#src/platform/database/database';
import { MENTION_COLUMNS, type MentionRow, toMention } from '../insights/item-insights.js';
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
    // So are likes and dislikes, which are often of things that have no name.
    if (inquiry.writer && (intent.stance || (intent.qualifiers.length > 0 && intent.types.length > 0)))
      return this.listAnswers.ofSubject(inquiry, inquiry.question);

    const { items, inScope } = await this.shelf.items(inquiry);
    inquiry.onStep?.({ step: 'reading', label: `Reading what is mentioned in ${count(items.length, 'item')}` });
    const { byItem, complete } = await this.mentions(items, intent);
    const draft = listMentions(intent, byItem);
    const coverage = coverageOf(items, inScope);
    return (
      draft && this.notingPending(withCoverage(draft, { ...coverage, complete: coverage.complete && complete }), items)
    );
  }

  private async notingPending(draft: Draft, items: readonly ShelvedItem[]): Promise<Draft> {
    const [{ pending } = { pending: 0 }] = await this.database.query<{ pending: number }>(sql`
      SELECT count(*) AS pending FROM items WHERE enriching AND id = ANY(${idsOf(items)}::uuid[])`);
    const unread =
      items.length === 1 ? 'this item' : `${count(pending, 'item')} of ${items.length.toLocaleString('en')}`;
    const message = `The model that finds names has not read ${unread} yet, so this list may change. Ask again later.`;
    return pending > 0 ? withNotice(draft, { code: 'models_pending', message }) : draft;
  }

  private async mentions(
    items: readonly ShelvedItem[],
    { types, recommended, stance }: MentionsIntent,
  ): Promise<{ byItem: ItemMentions[]; complete: boolean }> {
    const ids = idsOf(items);
    const mentions = await this.database.query<MentionRow & { itemId: string }>(sql`
      SELECT item_id AS "itemId", ${MENTION_COLUMNS} FROM mentions
      WHERE item_id = ANY(${ids}::uuid[]) ${types.length > 0 ? sql`AND (type = ANY(${types}::text[]) OR (site AND ${types.includes('website')}))` : empty}
        ${recommended ? sql`AND recommended` : empty} ${stance ? sql`AND opinions @> ${JSON.stringify([{ stance }])}::jsonb` : empty}
      ORDER BY ordinal LIMIT ${MOST_MENTIONS}`);
    const rest = await this.database.query<Pick<ItemMentions, 'itemId' | 'speakers' | 'advice'>>(sql`
      SELECT item_id AS "itemId", speakers, advice FROM item_insights WHERE item_id = ANY(${ids}::uuid[])`);

    const byItem = new Map<string, ItemMentions>(
      items.map(({ itemId, title }) => [itemId, { itemId, title, speakers: [], advice: [], mentions: [] }]),
    );
    for (const row of rest) Object.assign(byItem.get(row.itemId) ?? {}, row);
    for (const { itemId, ...row } of mentions) byItem.get(itemId)?.mentions.push(toMention(row));
    return { byItem: [...byItem.values()], complete: mentions.length < MOST_MENTIONS };
  }
}
