import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Mention } from '#libs/contracts/insights';
import { readInThread } from '#libs/insights/read-in-thread';
import type { Reading } from '#libs/insights/read-item';
import type { Passage } from '#libs/text/passage';
import type { ItemChanges, ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';
import { type Findings, isChatWarning, withChatModel } from './with-chat-model.js';
import { Writers } from './writers.js';

export interface PreparedInsights {
  changes: ItemChanges;
  reading: Reading;
  /** Replaces the item's insights. It runs inside the transaction that makes the item ready. */
  store(): Promise<void>;
}

const SIBLINGS = 3;
/** About four hours of talk. */
const SIBLING_CHARACTERS = 200_000;

/** Records an item's summary, chapters and mentions when it is added. */
@Injectable()
export class InsightsWriter {
  constructor(
    private readonly database: Database,
    private readonly writers: Writers,
  ) {}

  async prepare(item: ItemEntity, passages: Passage[], { signal }: { signal: AbortSignal }): Promise<PreparedInsights> {
    const language = item.language ?? undefined;
    const { title, description } = item;
    const text = { title, description, passages, language, siblingTexts: await this.siblingTexts(item) };
    const reading = await readInThread(text, signal);
    const findings = await withChatModel(item, passages, reading, {
      forSummary: this.writers.for(item.workspaceId, 'summary', signal),
      forMentions: this.writers.for(item.workspaceId, 'mentions', signal),
    });
    return {
      changes: {
        summary: findings.writtenSummary?.map(({ text }) => text).join(' ') ?? findings.summary,
        warnings: [...item.warnings.filter((warning) => !isChatWarning(warning)), ...findings.warnings],
      },
      reading: findings,
      store: async () => {
        await this.storeInsights(item, findings);
        await this.storeMentions(item, findings.mentions);
      },
    };
  }

  /** Segments are read, not passages, so that of two episodes that are added together each sees the other. */
  private async siblingTexts({ id, kind, workspaceId, collectionId }: ItemEntity): Promise<string[]> {
    if (kind !== 'episode') return [];
    // The workspace lets the index on its items' dates be used. With EXISTS, the planner may read every segment there is.
    const siblings = await this.database.query<{ text: string }>(sql`
      SELECT (SELECT left(string_agg(text, ' ' ORDER BY ordinal), ${SIBLING_CHARACTERS}) FROM segments WHERE item_id = sibling.id) AS text
      FROM (
        SELECT id FROM items
        WHERE workspace_id = ${workspaceId} AND collection_id = ${collectionId} AND kind = 'episode' AND id <> ${id}
          AND (SELECT min(ordinal) FROM segments WHERE item_id = items.id) IS NOT NULL
        ORDER BY created_at DESC LIMIT ${SIBLINGS}
      ) sibling`);
    return siblings.map(({ text }) => text);
  }

  private async storeInsights({ id, workspaceId }: ItemEntity, findings: Findings): Promise<void> {
    const { wordCount, speakers, keyPoints, writtenSummary, chapters, topics, suggestedQuestions, advice } = findings;
    await this.database.query(sql`
      INSERT INTO item_insights (item_id, workspace_id, word_count, speakers, key_points, written_summary, chapters, topics, suggested_questions, advice)
      VALUES (${id}, ${workspaceId}, ${wordCount}, ${speakers}, ${JSON.stringify(keyPoints)},
        ${writtenSummary && JSON.stringify(writtenSummary)}, ${JSON.stringify(chapters)}, ${topics},
        ${suggestedQuestions}, ${JSON.stringify(advice)})
      ON CONFLICT (item_id) DO UPDATE SET word_count = excluded.word_count, speakers = excluded.speakers,
        key_points = excluded.key_points, written_summary = excluded.written_summary, chapters = excluded.chapters,
        topics = excluded.topics, suggested_questions = excluded.suggested_questions, advice = excluded.advice`);
  }

  private async storeMentions({ id, workspaceId }: ItemEntity, mentions: readonly Mention[]): Promise<void> {
    await this.database.query(sql`DELETE FROM mentions WHERE item_id = ${id}`);
    if (mentions.length === 0) return;
    const rows = JSON.stringify(mentions.map((mention, ordinal) => ({ ...mention, ordinal })));
    await this.database.query(sql`
      INSERT INTO mentions (item_id, workspace_id, ordinal, name, type, count, recommended, url, locations)
      SELECT ${id}, ${workspaceId}, mention.* FROM jsonb_to_recordset(${rows})
        AS mention (ordinal int, name text, type text, count int, recommended boolean, url text, locations jsonb)`);
  }
}
