import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Mention } from '#libs/contracts/insights';
import type { Reading } from '#libs/insights/read-item';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';
import { ItemInsightsEntity } from './item-insights.entity.js';
import { MENTION_COLUMNS, type MentionRow, toMention } from './item-insights.js';

type Authorship = Pick<ItemInsightsEntity, 'writtenSummary' | 'hasWrittenChapters' | 'hasWrittenMentions'>;

/** A reading, with whatever a chat model wrote in place of its parts. */
export type Findings = Reading & Authorship;

export function summaryOf({ writtenSummary, summary }: Findings): string | null {
  return writtenSummary?.map(({ text }) => text).join(' ') ?? summary;
}

/** Keeps what was found in an item. */
@Injectable()
export class InsightsStore {
  constructor(private readonly database: Database) {}

  async wordCountOf({ id }: ItemEntity): Promise<number> {
    const insights = this.database.repository(ItemInsightsEntity);
    return (await insights.findOne({ select: { wordCount: true }, where: { itemId: id } }))?.wordCount ?? 0;
  }

  /** Only the parts that a chat model wrote. */
  async writtenOf({ id }: ItemEntity): Promise<Authorship & Partial<Pick<Reading, 'chapters' | 'mentions'>>> {
    const { writtenSummary, hasWrittenChapters, hasWrittenMentions, chapters } = await this.database
      .repository(ItemInsightsEntity)
      .findOneByOrFail({ itemId: id });
    return {
      writtenSummary,
      hasWrittenChapters,
      hasWrittenMentions,
      ...(hasWrittenChapters && { chapters }),
      ...(hasWrittenMentions && { mentions: await this.mentionsOf(id) }),
    };
  }

  async replace(item: ItemEntity, findings: Findings): Promise<void> {
    await this.replaceInsights(item, findings);
    await this.replaceMentions(item, findings.mentions);
  }

  private async mentionsOf(itemId: string): Promise<Mention[]> {
    const rows = await this.database.query<MentionRow>(
      sql`SELECT ${MENTION_COLUMNS} FROM mentions WHERE item_id = ${itemId} ORDER BY ordinal`,
    );
    return rows.map(toMention);
  }

  private async replaceInsights({ id, workspaceId }: ItemEntity, findings: Findings): Promise<void> {
    const { wordCount, speakers, keyPoints, writtenSummary, chapters, topics, suggestedQuestions, advice } = findings;
    await this.database.query(sql`
      INSERT INTO item_insights (item_id, workspace_id, word_count, speakers, key_points, written_summary, chapters, topics,
        suggested_questions, advice, has_written_chapters, has_written_mentions)
      VALUES (${id}, ${workspaceId}, ${wordCount}, ${speakers}, ${JSON.stringify(keyPoints)},
        ${writtenSummary && JSON.stringify(writtenSummary)}, ${JSON.stringify(chapters)}, ${topics},
        ${suggestedQuestions}, ${JSON.stringify(advice)}, ${findings.hasWrittenChapters}, ${findings.hasWrittenMentions})
      ON CONFLICT (item_id) DO UPDATE SET word_count = excluded.word_count, speakers = excluded.speakers,
        key_points = excluded.key_points, written_summary = excluded.written_summary, chapters = excluded.chapters,
        topics = excluded.topics, suggested_questions = excluded.suggested_questions, advice = excluded.advice,
        has_written_chapters = excluded.has_written_chapters, has_written_mentions = excluded.has_written_mentions`);
  }

  private async replaceMentions({ id, workspaceId }: ItemEntity, mentions: readonly Mention[]): Promise<void> {
    await this.database.query(sql`DELETE FROM mentions WHERE item_id = ${id}`);
    if (mentions.length === 0) return;
    const rows = JSON.stringify(mentions.map((mention, ordinal) => ({ ...mention, ordinal })));
    await this.database.query(sql`
      INSERT INTO mentions (item_id, workspace_id, ordinal, name, type, count, recommended, site, url, stance, opinions, locations)
      SELECT ${id}, ${workspaceId}, mention.* FROM jsonb_to_recordset(${rows}) AS mention (ordinal int, name text, type text,
        count int, recommended boolean, site boolean, url text, stance text, opinions jsonb, locations jsonb)`);
  }
}
