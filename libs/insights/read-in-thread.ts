import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type ItemText, type Reading, readItem } from './read-item.js';

/** About three hours of talk. A thread has to load the word lists again, which takes longer than reading less. */
const MOST_CHARACTERS_IN_PLACE = 150_000;

/** `readItem`, in a thread of its own when the item is long enough to hold up requests. */
export async function readInThread(text: ItemText, signal: AbortSignal): Promise<Reading> {
  const characters = text.passages.reduce((sum, passage) => sum + passage.text.length, 0);
  if (characters <= MOST_CHARACTERS_IN_PLACE) return readItem(text);
  const worker = new Worker(new URL('reading-thread.js', import.meta.url), { workerData: text });
  try {
    const [reading] = (await once(worker, 'message', { signal })) as [Reading];
    return reading;
  } finally {
    await worker.terminate();
  }
}
