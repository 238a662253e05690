import sql from 'sql-template-tag';
import type { Database } from '#src/platform/database/database';
import { log } from '#src/platform/logging/log';
import type { MeiliIndex, PassageDocument } from './meili-index.js';

const ENTRIES_AT_ONCE = 200;
/** A few megabytes, where Meilisearch takes 100. */
const PASSAGES_AT_ONCE = 4_000;

/** Keeps Meilisearch's copy of the passages in step with the database, which is what counts. */
export class MeiliMirror {
  constructor(
    private readonly database: Database,
    readonly index: MeiliIndex,
  ) {}

  /** Whether Meilisearch has heard of every change: in one workspace, or in all. */
  async isInStep(workspaceId?: string): Promise<boolean> {
    const concerned = workspaceId ? sql`workspace_id = ${workspaceId}` : sql`true`;
    const rows = await this.database.query(sql`
      SELECT FROM meilisearch_index
      WHERE name = ${this.index.name} AND NOT EXISTS (SELECT FROM meilisearch_backlog WHERE ${concerned})`);
    return rows.length > 0;
  }

  /** Searches use the database from now until the next `catchUp` has built the index again. */
  async discard(): Promise<void> {
    await this.database.query(sql`DELETE FROM meilisearch_index`);
  }

  async catchUp(signal: AbortSignal): Promise<void> {
    if (!(await this.isSameIndex())) await this.startOver();
    while (!signal.aborted) {
      const changes = await this.database.query<{ id: number; entryId: number }>(
        sql`SELECT id, entry_id AS "entryId" FROM meilisearch_backlog ORDER BY id LIMIT ${ENTRIES_AT_ONCE}`,
      );
      if (changes.length === 0) return;
      await this.send(changes.map(({ entryId }) => entryId));
      await this.database.query(sql`DELETE FROM meilisearch_backlog WHERE id = ANY(${changes.map(({ id }) => id)})`);
    }
  }

  /** False at first, after a restore, and when Meilisearch has lost its data or been swapped for another. */
  private async isSameIndex(): Promise<boolean> {
    const createdAt = await this.index.createdAt();
    const rows = await this.database.query(
      sql`SELECT FROM meilisearch_index WHERE name = ${this.index.name} AND created_at = ${createdAt ?? null}`,
    );
    return rows.length > 0;
  }

  private async startOver(): Promise<void> {
    log.info({ index: this.index.name }, 'Building the Meilisearch index');
    await this.discard();
    await this.index.recreate();
    const createdAt = await this.index.createdAt();
    await this.database.transaction(async () => {
      // Without the lock, an entry that is published just now would be seen by neither the trigger nor this.
      await this.database.query(sql`LOCK TABLE index_entries IN SHARE MODE`);
      await this.database.query(sql`DELETE FROM meilisearch_backlog`);
      await this.database.query(
        sql`INSERT INTO meilisearch_index (name, created_at) VALUES (${this.index.name}, ${createdAt})`,
      );
      await this.database.query(sql`
        INSERT INTO meilisearch_backlog (entry_id, workspace_id)
        SELECT id, workspace_id FROM index_entries WHERE published ORDER BY workspace_id`);
    });
  }

  private async send(entryIds: number[]): Promise<void> {
    const gone = new Set(entryIds);
    for (let page = await this.read(entryIds); page.length > 0; page = await this.read(entryIds, page.at(-1))) {
      await this.index.add(page);
      for (const { entryId } of page) gone.delete(entryId);
    }
    if (gone.size > 0) await this.index.remove([...gone]);
  }

  private read(entryIds: number[], after = { entryId: 0, ordinal: 0 }): Promise<PassageDocument[]> {
    return this.database.query<PassageDocument>(sql`
      SELECT entry.id || '_' || ordinal AS id, entry.id AS "entryId", ordinal, entry.workspace_id AS "workspaceId",
        text, CASE ordinal WHEN 0 THEN title END AS title
      FROM index_entries AS entry JOIN items ON items.id = entry.item_id JOIN passages USING (item_id)
      WHERE entry.id = ANY(${entryIds}) AND published AND (entry.id, ordinal) > (${after.entryId}, ${after.ordinal})
      ORDER BY entry.id, ordinal LIMIT ${PASSAGES_AT_ONCE}`);
  }
}
