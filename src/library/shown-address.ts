import { withoutPassword } from '#libs/download/credentials';
import type { Caller } from '#src/platform/http/caller';

/** A private feed's addresses hold its subscriber's token, so those who cannot add content see only the host. */
export function shownAddress(caller: Caller, address: string): string {
  return caller.permissions.includes('write') ? withoutPassword(address) : new URL(address).origin;
}
