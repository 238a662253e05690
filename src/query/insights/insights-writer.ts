import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { estimateTokens, MOST_PARTS, partsOf, type Writer } from '#libs/answers/budget';
import { type Line, linesOf } from '#libs/answers/source';
import { writeChapterTitles, writeMentions } from '#libs/answers/write-insights';
import { notePoints, sumUp } from '#libs/answers/write-summary';
import type { Mention } from '#libs/contracts/insights';
import { keyTermsOf, meanVector } from '#libs/insights/profile';
import { readInThread } from '#libs/insights/read-in-thread';
import type { Reading } from '#libs/insights/read-item';
import { locationOf } from '#libs/insights/sentences';
import { ProviderError } from '#libs/models/call';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Models } from '#src/models/models';
import { Database } from '#src/platform/database/database';
import { log } from '#src/platform/logging/log';
import type { WrittenSentence } from './item-insights.entity.js';
import { Writers } from './writers.js';

export interface PreparedInsights {
  summary: string | null;
  /** Replaces the item's insights. It runs inside the transaction that makes the item ready. */
  store(passageVectors: Float32Array[]): Promise<void>;
}

interface Findings extends Reading {
  writtenSummary: WrittenSentence[] | null;
}

/** A text this short is its own summary, and is not worth a call. */
const FEWEST_WORDS_FOR_MODEL = 200;
const SIBLINGS = 3;
/** About four hours of talk. */
const SIBLING_CHARACTERS = 200_000;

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
    const findings = await this.improve(item, passages, reading, signal);
    const sentences = findings.writtenSummary?.map(({ text }) => text) ?? findings.keyPoints.map(({ quote }) => quote);
    return {
      summary: sentences.join(' ') || null,
      store: async (passageVectors) => {
        await this.storeInsights(item, findings);
        await this.storeMentions(item, findings.mentions);
        await this.storeProfile(item, findings, passageVectors);
      },
    };
  }

  /** Segments are read, not passages, so that of two episodes that are added together each sees the other. */
  private async siblingTexts({ id, kind, collectionId }: ItemEntity): Promise<string[]> {
    if (kind !== 'episode') return [];
    const siblings = await this.database.query<{ text: string }>(sql`
      SELECT (SELECT left(string_agg(text, ' ' ORDER BY ordinal), ${SIBLING_CHARACTERS}) FROM segments WHERE item_id = sibling.id) AS text
      FROM (
        SELECT id FROM items
        WHERE collection_id = ${collectionId} AND kind = 'episode' AND id <> ${id}
          AND EXISTS (SELECT FROM segments WHERE item_id = items.id)
        ORDER BY created_at DESC LIMIT ${SIBLINGS}
      ) sibling`);
    return siblings.map(({ text }) => text);
  }

  private async improve(
    item: ItemEntity,
    passages: Passage[],
    reading: Reading,
    signal: AbortSignal,
  ): Promise<Findings> {
    const forSummary = this.writers.for(item.workspaceId, 'summary', signal);
    const forMentions = this.writers.for(item.workspaceId, 'mentions', signal);
    const writer = forSummary ?? forMentions;
    if (!writer || reading.wordCount < FEWEST_WORDS_FOR_MODEL) return { ...reading, writtenSummary: null };

    const tokens = passages.reduce((sum, { text }) => sum + estimateTokens(text), 0);
    if (tokens > MOST_PARTS * writer.budgetTokens) return { ...reading, writtenSummary: null };

    const about = { itemId: item.id, title: item.title, language: item.language ?? undefined };
    const lines = [...linesOf(passages.map((passage, ordinal) => ({ ...passage, ...about, ordinal }))).values()].flat();
    const parts = partsOf(lines, writer.budgetTokens);

    const untitled = item.chapters.length === 0 ? reading.chapterTexts : [];
    const writtenSummary = forSummary && (await unlessRefused(item, writeSummary(parts, forSummary)));
    const titles = forSummary && (await unlessRefused(item, writeChapterTitles(untitled, forSummary)));
    const mentions = forMentions && (await unlessRefused(item, writeMentions(parts, reading.mentions, forMentions)));
    return {
      ...reading,
      writtenSummary: writtenSummary?.length ? writtenSummary : null,
      chapters: reading.chapters.map((chapter, index) => ({ ...chapter, title: titles?.[index] ?? chapter.title })),
      mentions: mentions ?? reading.mentions,
    };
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

async function writeSummary(parts: Line[][], writer: Writer): Promise<WrittenSentence[]> {
  const points = await sumUp(await notePoints(parts, writer), writer);
  return points.map(({ text, evidence }) => ({
    text,
    quotes: evidence.map((each) => ({ quote: each.quote, ...locationOf(each) })),
  }));
}

/** An outage is passed on, so that the job waits for it to end. Any other failure leaves what was found without a model. */
async function unlessRefused<Result>(item: ItemEntity, writing: Promise<Result>): Promise<Result | undefined> {
  try {
    return await writing;
  } catch (error) {
    if (!(error instanceof ProviderError) || error.retryAfterMs !== undefined) throw error;
    log.warn({ itemId: item.id, err: error }, 'The chat model failed, so what was found without it is kept');
    return undefined;
  }
}
