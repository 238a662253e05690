// A thread of the parser's process. It keeps running while a parser has the main thread stuck in a loop.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { OUT_OF_MEMORY, type WatchdogOrders } from './messages.js';

const CHECK_EVERY_MS = 100;
const { parentPid, memoryBytes } = workerData as WatchdogOrders;

function isOrphaned(): boolean {
  try {
    // Windows does not hand orphans to another parent, so the parent is also asked for by its id.
    process.kill(parentPid, 0);
    return process.ppid !== parentPid;
  } catch {
    return true;
  }
}

setInterval(() => {
  if (isOrphaned()) process.kill(process.pid, 'SIGKILL');
  // Unlike V8's heap limit, this counts buffers, pictures and WebAssembly too.
  if (process.memoryUsage.rss() > memoryBytes) {
    writeSync(2, OUT_OF_MEMORY);
    process.kill(process.pid, 'SIGKILL');
  }
}, CHECK_EVERY_MS);
