import sql from 'sql-template-tag';
import { FirstWorkspace } from '#src/accounts/workspaces/first-workspace';
import type { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import { Role } from '#src/platform/lifecycle/role';
import { startHeadless } from '#src/start';

/** A backup holds only the hashes of keys, so the command line on this machine needs a new one. */
export async function issueLocalKey(settings: Settings): Promise<void> {
  const earmark = await startHeadless({ ...settings, EARMARK_LOG_LEVEL: 'error' }, new Role([]));
  try {
    const [first] = await earmark.app
      .get(Database)
      .query<{ id: string }>(sql`SELECT id FROM workspaces WHERE is_first`);
    if (first) await earmark.app.get(FirstWorkspace).saveLocalKey(first.id, { name: 'A restore' });
  } finally {
    await earmark.stop();
  }
}
