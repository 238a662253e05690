import sql from 'sql-template-tag';
import { RELEASED_SPACE } from '#libs/models/store/catalogue';
import type { Database } from '#src/platform/database/database';
import { findMissingFiles, findOrphanedFiles } from '../file-audit.js';
import type { Installation } from '../installation.js';
import { examine, failed, type Finding, ok, type Verdict, warning } from './finding.js';

/** A younger file may be an upload whose row is about to be committed. */
const ORPHANED_AFTER_MS = 3_600_000;
/** Earlier ones can corrupt an HNSW index while they vacuum it. The embedded database builds none. */
const SOUND_PGVECTOR = '0.8.4';
const EXAMPLES = 5;

export async function checkLibrary(installation: Installation, removeOrphans: boolean): Promise<Finding[]> {
  const { database, storage } = installation;
  if ((await database.pendingMigrations()).length > 0)
    return [{ check: 'database', ...warning('It answers, and the next start will bring its tables up to date.') }];

  const storedAt = new Map<string, number>();
  for await (const file of storage.list()) storedAt.set(file.key, file.storedAt.getTime());
  return [
    await examine('database', () => checkDatabase(database)),
    await examine('index', () => checkIndex(database)),
    await examine('files', () => checkMissingFiles(installation, storedAt)),
    await examine('orphaned files', () => checkOrphanedFiles(installation, storedAt, removeOrphans)),
  ];
}

async function checkDatabase(database: Database): Promise<Verdict> {
  const [found] = await database.query<{ version: string; pgvector: string; size: string; fsync: string }>(sql`
    SELECT split_part(current_setting('server_version'), ' ', 1) AS version, extversion AS pgvector,
      pg_size_pretty(pg_database_size(current_database())) AS size, current_setting('fsync') AS fsync
    FROM pg_extension WHERE extname = 'vector'`);
  const { version, pgvector, size, fsync } = found!;
  const facts = `${database.isEmbedded ? 'Embedded ' : ''}PostgreSQL ${version} with pgvector ${pgvector}, ${size}.`;
  if (fsync !== 'on') return warning(`${facts} Its fsync is off, so a power cut can corrupt it.`);
  if (!database.isEmbedded && pgvector.localeCompare(SOUND_PGVECTOR, 'en', { numeric: true }) < 0)
    return warning(
      `${facts} Before ${SOUND_PGVECTOR} it can corrupt its index: install a later one, then run ALTER EXTENSION vector UPDATE.`,
    );
  return ok(facts);
}

async function checkIndex(database: Database): Promise<Verdict> {
  const unindexed = await database.query<{ title: string }>(sql`
    SELECT title FROM items
    WHERE status = 'ready' AND NOT EXISTS (SELECT FROM index_entries WHERE item_id = items.id AND published)`);
  if (unindexed.length > 0)
    return failed(`Not in the index: ${some(unindexed.map(({ title }) => `"${title}"`))}. Run "earmark reindex".`);

  const spaces = await database.query<{ space: string; count: number }>(sql`
    SELECT space, count(*) FROM index_entries WHERE published GROUP BY space ORDER BY space`);
  const counts = spaces.map(({ space, count }) => {
    const note = space === RELEASED_SPACE ? ", release 0.1.0's model" : '';
    return ` ${count} embedded with ${space || 'no model yet'}${note}.`;
  });
  return ok(`Every ready item can be searched.${counts.join('')}`);
}

async function checkMissingFiles({ database, storage }: Installation, listed: Map<string, number>): Promise<Verdict> {
  // On a running instance items come and go meanwhile, so the storage and then the database are asked a second time.
  const absent = new Set<string>();
  for (const { key } of await findMissingFiles(database, listed)) {
    if ((await storage.size(key)) === undefined) absent.add(key);
  }
  const missing = absent.size === 0 ? [] : await findMissingFiles(database, { has: (key) => !absent.has(key) });
  if (missing.length === 0) return ok(`None is missing; ${listed.size} are stored.`);
  const names = missing.map(({ key, title }) => `${key} ("${title}")`);
  return failed(`Missing: ${some(names)}. Copy them from a backup, or delete those items and add them again.`);
}

async function checkOrphanedFiles(
  { database, storage }: Installation,
  storedAt: Map<string, number>,
  remove: boolean,
): Promise<Verdict> {
  const settled = [...storedAt].filter(([, time]) => Date.now() - time > ORPHANED_AFTER_MS).map(([key]) => key);
  const orphans = await findOrphanedFiles(database, settled);
  if (orphans.length === 0) return ok('There are none.');
  if (!remove) return warning(`These belong to nothing: ${some(orphans)}. Add --remove-orphans to delete them.`);

  // Files with no workspace here more likely mean the wrong database than a crash.
  const workspaces = new Set(
    (await database.query<{ id: string }>(sql`SELECT id FROM workspaces`)).map(({ id }) => id),
  );
  const strangers = orphans.filter((key) => !workspaces.has(key.split('/')[0]!));
  for (const key of orphans) if (workspaces.has(key.split('/')[0]!)) await storage.remove(key);
  const removed = `Removed ${orphans.length - strangers.length}.`;
  if (strangers.length === 0) return ok(removed);
  return warning(`${removed} These were kept, as their workspace is not in this database: ${some(strangers)}.`);
}

function some(names: string[]): string {
  const more = names.length - EXAMPLES;
  return names.slice(0, EXAMPLES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
