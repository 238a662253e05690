import { setTimeout as sleep } from 'node:timers/promises';

/** Runs `check` until it stops throwing. The patience only ends a hopeless wait; it is not a test of speed. */
export async function eventually(check, { patienceMs = 120_000, everyMs = 100 } = {}) {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(everyMs);
    }
  }
}
