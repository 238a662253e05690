import { Store } from '#web/state/store';

const RETRY_MS = 2000;
const HEALTH_TIMEOUT_MS = 5000;

export const connection = new Store<'online' | 'offline'>('online');
let isChecking = false;

/** Called when a request fails. Asks after the server's health until it answers. */
export function checkConnection(): void {
  if (isChecking) return;
  isChecking = true;
  void waitForServer().finally(() => (isChecking = false));
}

async function waitForServer(): Promise<void> {
  while (!(await isHealthy())) {
    if (connection.state === 'online') connection.set('offline');
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  if (connection.state === 'offline') connection.set('online');
}

async function isHealthy(): Promise<boolean> {
  try {
    return (await fetch('/health', { cache: 'no-store', signal: AbortSignal.timeout(HEALTH_TIMEOUT_MS) })).ok;
  } catch {
    return false;
  }
}
