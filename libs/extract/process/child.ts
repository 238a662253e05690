// The entry point of a parser's process. It reads one file at a time for `ExtractorProcess`.
import { Worker } from 'node:worker_threads';
import { ItemFailure } from '../../contracts/item-failure.js';
import { extractFile } from '../extract-file.js';
import { LongScan } from '../ocr/long-scan.js';
import type { ExtractReply, ExtractRequest, WatchdogOrders } from './messages.js';

function reply(message: ExtractReply): void {
  process.send?.(message);
}

async function serve({ path, format, ...options }: ExtractRequest): Promise<void> {
  try {
    const onProgress = (fraction: number): void => reply({ type: 'progress', fraction });
    reply({ type: 'done', extraction: await extractFile(path, format, { ...options, onProgress }) });
  } catch (error) {
    if (error instanceof LongScan) return reply({ type: 'longScan' });
    const code = error instanceof ItemFailure ? error.code : undefined;
    reply({ type: 'failed', code, message: error instanceof Error ? error.message : String(error) });
  }
}

const orders = JSON.parse(process.argv[2] ?? '') as WatchdogOrders;
new Worker(new URL('./watchdog.js', import.meta.url), { workerData: orders }).unref();

// A terminal or a service manager signals every process at once. The parent decides when this one stops.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
// An ordinary exit would wait for a read that hangs.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', (request: ExtractRequest) => void serve(request));
