import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Inverter } from '#libs/search/inverter';
import type { Entry, PostingWriter } from '#libs/search/postings';
import { backwards, isSpelt, soundOf } from '#libs/search/spelling';
import type { Passage } from '#libs/text/passage';
import { stem } from '#libs/text/stem';
import { mapInTurns } from '#libs/turns/map-in-turns';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';

/** This keeps each turn on the embedded database to some tens of milliseconds. */
const WORDS_PER_TRANSACTION = 500;

interface NewEntry extends Entry {
  lexiconId: number;
}

/** Writes an unpublished entry with its postings. Every transaction leaves the counts true to the postings there are. */
@Injectable()
export class WordWriter {
  constructor(private readonly database: Database) {}

  /** Returns the entry's id. */
  async write(item: ItemEntity, passages: readonly Passage[], signal: AbortSignal): Promise<number> {
    const inverter = new Inverter(item.title);
    await mapInTurns(passages, (passage) => inverter.add(passage), signal);
    // Short texts that are too odd to tell are mostly English.
    const language = item.language ?? 'en';
    const words = [...inverter.words];

    let entry: NewEntry | undefined;
    do {
      signal.throwIfAborted();
      entry = await this.database.transaction(async () => {
        await this.lock(item, entry);
        const written = entry ?? (await this.addEntry(item, language, inverter));
        await this.addWords(written, language, words.splice(0, WORDS_PER_TRANSACTION));
        return written;
      });
    } while (words.length > 0);
    return entry.id;
  }

  /** The item first and then the words, in the order in which a deletion takes them. */
  private async lock(item: ItemEntity, entry: NewEntry | undefined): Promise<void> {
    const locked = await this.database.query(sql`
      WITH item AS MATERIALIZED (SELECT workspace_id FROM items WHERE id = ${item.id} FOR KEY SHARE)
      SELECT lock_words(workspace_id) FROM item`);
    const found = entry ? await this.database.query(sql`SELECT FROM index_entries WHERE id = ${entry.id}`) : locked;
    if (found.length === 0) throw new Error('The item was deleted or replaced while it was being indexed.');
  }

  private async addEntry(item: ItemEntity, language: string, { passageCount, length }: Inverter): Promise<NewEntry> {
    const [added] = await this.database.query<{ id: number; lexiconId: number }>(sql`
      WITH known AS (
        UPDATE lexicons
        SET item_count = item_count + 1, passage_count = passage_count + ${passageCount}, length = length + ${length},
          revision = revision + 1
        WHERE workspace_id = ${item.workspaceId} AND language = ${language} RETURNING id
      ), first AS (
        INSERT INTO lexicons (workspace_id, language, item_count, passage_count, length)
        SELECT ${item.workspaceId}, ${language}, 1, ${passageCount}, ${length}
        WHERE NOT EXISTS (TABLE known) RETURNING id
      )
      INSERT INTO index_entries (item_id, workspace_id, collection_id, lexicon_id, passage_count, length, kind, dated)
      SELECT id, workspace_id, collection_id, (TABLE known UNION ALL TABLE first), ${passageCount}, ${length}, kind,
        coalesce(published_at, created_at)
      FROM items WHERE id = ${item.id}
      RETURNING id, lexicon_id AS "lexiconId"`);
    return { ...added!, passageCount, length, isSpeech: item.kind === 'episode' };
  }

  private async addWords(entry: NewEntry, language: string, batch: [string, PostingWriter][]): Promise<void> {
    const words = batch.map(([word]) => word);
    const postings = batch.flatMap(([word, writer]) => writer.finish(entry).map((posting) => ({ word, ...posting })));
    await this.database.query(sql`
      WITH counted AS (
        INSERT INTO words (lexicon_id, word, stem, backwards, sound, passage_count)
        SELECT ${entry.lexiconId}, * FROM unnest(
          ${words}::text[],
          ${words.map((word) => stem(word, language))}::text[],
          ${words.map((word) => (isSpelt(word) ? backwards(word) : null))}::text[],
          ${words.map((word) => (entry.isSpeech && soundOf(word)) || null)}::text[],
          ${batch.map(([, writer]) => writer.passageCount)}::int[])
        ON CONFLICT (lexicon_id, word) DO UPDATE
        SET passage_count = words.passage_count + excluded.passage_count, sound = coalesce(words.sound, excluded.sound)
        RETURNING id, word
      )
      INSERT INTO postings (word_id, entry_id, passage_count, data)
      SELECT id, ${entry.id}, passage_count, data FROM counted JOIN unnest(
        ${postings.map(({ word }) => word)}::text[],
        ${postings.map(({ passageCount }) => passageCount)}::int[],
        ${postings.map(({ data }) => data)}::bytea[]) AS posting (word, passage_count, data) USING (word)`);
  }
}
