import sql from 'sql-template-tag';
import { fileKey, type FileOwner, type FileRole } from '#src/library/files/library-files';
import type { Database } from '#src/platform/database/database';

export interface MissingFile {
  key: string;
  /** Of the item or collection. */
  title: string;
}

interface Owner extends FileOwner {
  title: string;
  roles: FileRole[];
}

const UUID = '[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}';
/** Every key is `WORKSPACE/FOLDER/OWNER.ROLE`, where the owner is an item, a collection or a batch. */
const KEY = new RegExp(`^${UUID}/\\w+/(${UUID})\\.\\w+$`);
const ROWS_AT_ONCE = 2_000;
const LOWEST_ID = '00000000-0000-0000-0000-000000000000';

/** Whatever else lies in the storage is somebody else's, and is neither backed up nor removed. */
export function isEarmarkFile(key: string): boolean {
  return KEY.test(key);
}

/** The files that the database speaks of and that are not among `keys`. */
export async function findMissingFiles(
  database: Database,
  keys: { has(key: string): boolean },
): Promise<MissingFile[]> {
  const missing: MissingFile[] = [];
  for await (const owner of readOwners(database)) {
    const absent = owner.roles.map((role) => fileKey(owner, role)).filter((key) => !keys.has(key));
    missing.push(...absent.map((key) => ({ key, title: owner.title })));
  }
  return missing;
}

/** Those of `keys` that belong to nothing. A crash between storing an upload and committing its row leaves one. */
export async function findOrphanedFiles(database: Database, keys: readonly string[]): Promise<string[]> {
  const orphans: string[] = [];
  for (let from = 0; from < keys.length; from += ROWS_AT_ONCE) {
    const some = keys.slice(from, from + ROWS_AT_ONCE).filter(isEarmarkFile);
    const unknown = await database.query<{ owner: string }>(sql`
      SELECT owner FROM unnest(${some.map(ownerOf)}::uuid[]) AS owner
      WHERE NOT EXISTS (SELECT FROM items WHERE id = owner)
        AND NOT EXISTS (SELECT FROM collections WHERE id = owner)
        AND NOT EXISTS (SELECT FROM batch_uploads WHERE batch_id = owner)
        AND NOT EXISTS (SELECT FROM discarded_files WHERE owner_id = owner)`);
    const gone = new Set(unknown.map(({ owner }) => owner));
    orphans.push(...some.filter((key) => gone.has(ownerOf(key))));
  }
  return orphans;
}

function ownerOf(key: string): string {
  return KEY.exec(key)![1]!;
}

async function* readOwners(database: Database): AsyncIterable<Owner> {
  yield* await database.query<Owner>(sql`
    SELECT id, workspace_id AS "workspaceId", name AS title, ARRAY['cover'] AS roles FROM collections WHERE has_cover`);
  for (let after: string | undefined = LOWEST_ID; after;) {
    const items: Owner[] = await database.query<Owner>(sql`
      SELECT id, workspace_id AS "workspaceId", title, array_remove(ARRAY[
        CASE WHEN stage IS DISTINCT FROM 'download' THEN 'original' END,
        CASE WHEN transcript_name IS NOT NULL THEN 'transcript' END,
        CASE WHEN playback_type IS NOT NULL THEN 'playback' END,
        CASE WHEN has_cover THEN 'cover' END
      ], NULL) AS roles
      FROM items WHERE id > ${after} ORDER BY id LIMIT ${ROWS_AT_ONCE}`);
    yield* items;
    after = items.at(-1)?.id;
  }
}
