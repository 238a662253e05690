import sql from 'sql-template-tag';
import { Setup } from '#src/accounts/identity/setup';
import { FirstWorkspace } from '#src/accounts/workspaces/first-workspace';
import type { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import { Role } from '#src/platform/lifecycle/role';
import { startHeadless } from '#src/start';

/**
 * A backup holds only the hashes of keys, so the command line on this machine needs a new one. A restored library that
 * has no owner also has a set-up link of its own.
 */
export async function reopenAccess(settings: Settings): Promise<{ setupLink: string | undefined }> {
  const earmark = await startHeadless({ ...settings, EARMARK_LOG_LEVEL: 'error' }, new Role([]));
  const { app } = earmark;
  try {
    const [first] = await app.get(Database).query<{ id: string }>(sql`SELECT id FROM workspaces WHERE is_first`);
    if (first) await app.get(FirstWorkspace).saveLocalKey(first.id, { name: 'A restore' });
    return { setupLink: await app.get(Setup).link() };
  } finally {
    await earmark.stop();
  }
}
