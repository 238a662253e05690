import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { bulkhead } from 'cockatiel';
import { type ItemText, type Reading, readItem } from './read-item.js';

/** A few pages, which are read in a few hundredths of a second. */
const MOST_CHARACTERS_IN_PLACE = 10_000;
/** Each thread holds its own word lists. With two, one very long item does not hold up the rest. */
const THREADS = 2;
/** Loading the word lists takes as long as reading an episode, so a thread waits this long for another item. */
const IDLE_MS = 10_000;

const turns = bulkhead(THREADS, Infinity);
const idle = new Map<Worker, NodeJS.Timeout>();

function takeThread(): Worker {
  const [worker = new Worker(new URL('reading-thread.js', import.meta.url))] = idle.keys();
  clearTimeout(idle.get(worker));
  idle.delete(worker);
  worker.ref();
  return worker;
}

function keepThread(worker: Worker): void {
  const end = (): void => {
    idle.delete(worker);
    void worker.terminate();
  };
  idle.set(worker, setTimeout(end, IDLE_MS).unref());
  worker.unref();
}

/** `readItem`, in another thread when there is enough to read that it would hold up requests. */
export async function readInThread(text: ItemText, signal: AbortSignal): Promise<Reading> {
  const texts = [...text.passages.map((passage) => passage.text), ...(text.siblingTexts ?? [])];
  if (texts.reduce((sum, { length }) => sum + length, 0) <= MOST_CHARACTERS_IN_PLACE) return readItem(text);
  return turns.execute(async () => {
    signal.throwIfAborted();
    const worker = takeThread();
    try {
      worker.postMessage(text);
      const [reading] = (await once(worker, 'message', { signal })) as [Reading];
      keepThread(worker);
      return reading;
    } catch (error) {
      await worker.terminate();
      throw error;
    }
  });
}
