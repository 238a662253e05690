import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { Spaces } from '#src/models/spaces';
import { Database } from '#src/platform/database/database';
import { Scope } from '#src/platform/database/scope';
import { Chores } from '#src/platform/lifecycle/chores';
import { log } from '#src/platform/logging/log';
import { Profiles } from '../similar/profiles.js';
import { Passages } from './passages.js';
import { type Embedded, VectorWriter } from './vector-writer.js';

const INTERVAL_MS = 30_000;
const CLAIM = sql`now() + interval '2 minutes'`;

/** The entries that one workspace has in one language and one space. */
interface Group {
  space: string;
  lexiconId: number;
  language: string;
  workspaceId: string;
}

interface ClaimedEntry extends Group {
  entryId: number;
  itemId: string;
  title: string;
}

/**
 * Moves items into the space of their language: after an upgrade, a change of model or the arrival of one. An item keeps
 * its old vectors until the commit that stores the new. Workers share the work, and resume it after a restart.
 */
@Injectable()
export class Reembedder implements OnApplicationBootstrap {
  /** A failure ends a round. These entries then wait until the rest are done, so that none can hold the others up. */
  private failed: number[] = [];

  constructor(
    private readonly database: Database,
    private readonly spaces: Spaces,
    private readonly passages: Passages,
    private readonly vectors: VectorWriter,
    private readonly profiles: Profiles,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(INTERVAL_MS, 'embed with the new model', (signal) => this.catchUp(signal));
  }

  private async catchUp(signal: AbortSignal): Promise<void> {
    const groups = await this.database.query<Group>(sql`
      SELECT space, id AS "lexiconId", language, workspace_id AS "workspaceId"
      FROM (SELECT DISTINCT space, lexicon_id FROM index_entries WHERE published) entries
      JOIN lexicons ON id = lexicon_id ORDER BY id`);
    const misplaced = groups.filter(({ space, language }) => !this.spaces.suits(space, language));
    // Until they have moved, searches need the model of their old space, so it should be on its way before the first.
    for (const { space } of misplaced) this.spaces.modelOf(space);
    let items = 0;
    for (const group of misplaced) {
      for (let entry = await this.claim(group); entry; entry = await this.claim(group)) {
        if (items++ === 0) log.info('The embedding model has changed; items are being embedded again');
        await this.move(entry, signal);
      }
    }
    this.failed = [];
    if (items > 0) log.info({ items }, 'Items were embedded again');
  }

  private async claim(group: Group): Promise<ClaimedEntry | undefined> {
    const [entry] = await this.database.query<Omit<ClaimedEntry, keyof Group>>(sql`
      WITH stale AS MATERIALIZED (
        SELECT entry_id, item_id FROM index_entries entry JOIN entry_vectors vectors ON entry_id = id
        WHERE entry.space = ${group.space} AND vectors.space = entry.space AND lexicon_id = ${group.lexiconId}
          AND published AND (claimed_until IS NULL OR claimed_until < now()) AND id <> ALL(${this.failed}::int[])
        LIMIT 1 FOR UPDATE OF vectors SKIP LOCKED
      )
      UPDATE entry_vectors SET claimed_until = ${CLAIM} FROM stale WHERE entry_vectors.entry_id = stale.entry_id
      RETURNING stale.entry_id AS "entryId", item_id AS "itemId", (SELECT title FROM items WHERE id = item_id)`);
    return entry && { ...group, ...entry };
  }

  private async move(entry: ClaimedEntry, signal: AbortSignal): Promise<void> {
    const claimUntil = async (time: Sql): Promise<void> => {
      await this.database.query(
        sql`UPDATE entry_vectors SET claimed_until = ${time} WHERE entry_id = ${entry.entryId}`,
      );
    };
    try {
      const passages = await this.passages.ofItem(new Scope(entry.workspaceId), entry.itemId);
      const texts = passages.map(({ text }) => text);
      const embedded = await this.vectors.embed(entry, texts, signal, () => claimUntil(CLAIM));
      await this.database.transaction(() => this.swap(entry, embedded, signal));
    } catch (error) {
      this.failed.push(entry.entryId);
      await claimUntil(sql`NULL`);
      throw error;
    }
  }

  private async swap(entry: ClaimedEntry, embedded: Embedded, signal: AbortSignal): Promise<void> {
    // The item first and then its entry, in the order in which a deletion takes them.
    const locked = await this.database.query(sql`
      WITH item AS MATERIALIZED (SELECT id FROM items WHERE id = ${entry.itemId} FOR KEY SHARE)
      SELECT FROM index_entries WHERE id = ${entry.entryId} AND item_id IN (TABLE item) FOR NO KEY UPDATE`);
    if (locked.length === 0) return;
    await this.vectors.write(entry, embedded, signal);
    await this.profiles.follow(entry);
    // Servers remember which spaces a search covers until this changes.
    await this.database.query(sql`UPDATE lexicons SET revision = revision + 1 WHERE id = ${entry.lexiconId}`);
  }
}
