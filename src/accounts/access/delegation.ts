import type { Permission } from '#libs/contracts/access';
import type { Caller } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';

/** Nobody hands out more than they hold, whether as a key, an invitation or a role. */
export function requireHeld(caller: Caller, granted: readonly Permission[]): void {
  const lacking = granted.filter((permission) => permission !== 'listen' && !caller.permissions.includes(permission));
  if (lacking.length > 0)
    throw new Problem(403, 'forbidden', `A key cannot grant what it lacks itself: ${lacking.join(', ')}.`);
}
