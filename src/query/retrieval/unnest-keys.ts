import sql, { type Sql } from 'sql-template-tag';
import type { PassageKey } from '#libs/search/passage-map';

/** The passages as a table `keys (entry_id, ordinal)`. */
export function unnestKeys(passages: readonly PassageKey[]): Sql {
  const entryIds = passages.map(({ entryId }) => entryId);
  const ordinals = passages.map(({ ordinal }) => ordinal);
  return sql`unnest(${entryIds}::int[], ${ordinals}::int[]) AS keys (entry_id, ordinal)`;
}
