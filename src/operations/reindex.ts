import { setTimeout as sleep } from 'node:timers/promises';
import type { INestApplicationContext } from '@nestjs/common';
import sql from 'sql-template-tag';
import { isUnfinished } from '#libs/contracts/unfinished';
import { Revisions } from '#src/ingestion/intake/revisions';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';
import { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { MeiliMirror } from '#src/query/meilisearch/meili-mirror';

type Target = Pick<ItemEntity, 'id' | 'workspaceId'>;
export type ReindexFailure = Pick<ItemEntity, 'id' | 'title' | 'error'>;

/** Few enough that new uploads do not wait behind the library, and that nearly all of it stays `ready`. */
const ITEMS_IN_FLIGHT = 16;
const POLL_MS = 200;

/** Of every workspace. */
export function listCollections(app: INestApplicationContext): Promise<{ id: string; name: string }[]> {
  return app.get(Database).query(sql`SELECT id, name FROM collections`);
}

/** Takes every ready item through the `index` stage again. Each is searched as it was until its new entry is there. */
export async function reindexItems(
  app: INestApplicationContext,
  collectionId: string | undefined,
  onProgress: (done: number, total: number) => void,
): Promise<{ total: number; failures: ReindexFailure[] }> {
  const database = app.get(Database);
  const targets = await database.query<Target>(sql`
    SELECT id, workspace_id AS "workspaceId" FROM items
    WHERE status = 'ready' AND ${collectionId ? sql`collection_id = ${collectionId}` : sql`true`} ORDER BY created_at`);
  const total = targets.length;
  const failures: ReindexFailure[] = [];

  let inFlight: string[] = [];
  while (targets.length + inFlight.length > 0) {
    while (targets.length > 0 && inFlight.length < ITEMS_IN_FLIGHT) {
      const target = targets.pop()!;
      await restart(app.get(Revisions), target);
      inFlight.push(target.id);
    }
    await sleep(POLL_MS);
    const items = await database.query<ReindexFailure & Pick<ItemEntity, 'status'>>(
      sql`SELECT id, title, status, error FROM items WHERE id = ANY(${inFlight})`,
    );
    failures.push(...items.filter(({ status }) => status === 'failed'));
    inFlight = items.filter(isUnfinished).map(({ id }) => id);
    onProgress(total - targets.length - inFlight.length, total);
  }
  return { total, failures };
}

async function restart(revisions: Revisions, { id, workspaceId }: Target): Promise<void> {
  await revisions.retry(new Scope(workspaceId), id).catch((error: unknown) => {
    const wasDeleted = error instanceof Problem && error.status === 404;
    if (!wasDeleted) throw error;
  });
}

/** Has a worker build the Meilisearch index from nothing, and waits for it. Throws when Meilisearch goes away. */
export async function rebuildMeilisearch(app: INestApplicationContext): Promise<void> {
  const mirror = app.get(MeiliMirror);
  await mirror.index.createdAt();
  await mirror.discard();
  while (!(await mirror.isInStep())) await Promise.all([mirror.index.createdAt(), sleep(5 * POLL_MS)]);
}
