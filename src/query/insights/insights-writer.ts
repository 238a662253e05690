import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Mention } from '#libs/contracts/insights';
import { keyTermsOf, meanVector } from '#libs/insights/profile';
import { readInThread } from '#libs/insights/read-in-thread';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { type Findings, isChatWarning, withChatModel } from './with-chat-model.js';
import { Writers } from './writers.js';

export interface PreparedInsights {
  summary: string | null;
  /** All of the item's warnings, with those about the chat model brought up to date. */
  warnings: string[];
  /** Replaces the item's insights. It runs inside the transaction that makes the item ready. */
  store(passageVectors: Float32Array[]): Promise<void>;
}

const SIBLINGS = 3;
/** About four hours of talk. */
const SIBLING_CHARACTERS = 200_000;

/** Records an item's summary, chapters, mentions and profile when it is added. */
@Injectable()
export class InsightsWriter {
  constructor(
    private readonly database: Database,
    private readonly models: Models,
    private readonly writers: Writers,
  ) {}

  async prepare(item: ItemEntity, passages: Passage[], { signal }: { signal: AbortSignal }): Promise<PreparedInsights> {
    const language = item.language ?? undefined;
    const reading = await readInThread({ passages, language, siblingTexts: await this.siblingTexts(item) }, signal);
    const findings = await withChatModel(item, passages, reading, {
      forSummary: this.writers.for(item.workspaceId, 'summary', signal),
      forMentions: this.writers.for(item.workspaceId, 'mentions', signal),
    });
    const sentences = findings.writtenSummary?.map(({ text }) => text) ?? findings.keyPoints.map(({ quote }) => quote);
    return {
      summary: sentences.join(' ') || null,
      warnings: [...item.warnings.filter((warning) => !isChatWarning(warning)), ...findings.warnings],
      store: async (passageVectors) => {
        await this.storeInsights(item, findings);
        await this.storeMentions(item, findings.mentions);
        await this.storeProfile(item, findings, passageVectors);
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

  private async storeProfile(
    item: ItemEntity,
    { profile, passageWeights }: Findings,
    passageVectors: Float32Array[],
  ): Promise<void> {
    const space = this.models.embeddingSpace;
    const vector = meanVector(passageVectors, passageWeights);
    await this.database.query(sql`
      INSERT INTO item_profiles (item_id, workspace_id, space, vector, key_terms, profile)
      VALUES (${item.id}, ${item.workspaceId}, ${space}, ${vector ? JSON.stringify(vector) : null},
        ${keyTermsOf(profile)}, ${JSON.stringify(profile)})
      ON CONFLICT (item_id) DO UPDATE SET space = excluded.space, vector = excluded.vector,
        key_terms = excluded.key_terms, profile = excluded.profile`);
  }
}
