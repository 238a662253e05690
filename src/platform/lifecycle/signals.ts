import { log } from '../logging/log.js';

const STOP_LIMIT_MS = 20_000;

/** Starts something, and stops it gracefully at the first SIGINT, SIGTERM or SIGHUP, even one that came while it started. */
export async function runUntilSignal<Running extends { stop(): Promise<void> }>(
  start: () => Promise<Running>,
  /** Work that goes on beside it, and that a signal does not wait for. */
  then: (running: Running, isStopping: () => boolean) => Promise<void>,
): Promise<void> {
  // The listeners stay: npm passes on a Ctrl-C that this process has already had, and the second must not kill it.
  const signalled = new Promise<string>((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  process.on('unhandledRejection', (error) =>
    log.error({ err: error }, 'A promise was rejected with nobody waiting for it'),
  );
  const stopping = signalled.then((signal) => {
    log.info({ signal }, 'Stopping');
    setTimeout(() => {
      log.error('Stopping took too long. Unfinished work goes on at the next start.');
      process.exit(1);
    }, STOP_LIMIT_MS).unref();
  });
  const running = await start();
  let isStopping = false;
  try {
    await Promise.race([stopping, then(running, () => isStopping).then(() => stopping)]);
  } finally {
    isStopping = true;
    await running.stop();
  }
}
