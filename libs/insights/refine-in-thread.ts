import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Mention } from '../contracts/insights.js';
import type { Passage } from '../text/passage.js';
import type { MentionReaders } from './refine-mentions.js';

/** The thread has no models of its own, so it asks for one call at a time. */
export type ThreadMessage =
  | { kind: 'find'; texts: readonly string[] }
  | { kind: 'weigh'; prompts: readonly string[]; choices: readonly string[] }
  | { kind: 'done'; mentions: Mention[] };

/** `refineMentions`, away from the thread that serves HTTP. Starting a thread costs little beside the models. */
export async function refineInThread(
  passages: readonly Passage[],
  { names, judge }: MentionReaders,
  signal: AbortSignal,
): Promise<Mention[]> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('refining-thread.js', import.meta.url), { workerData: passages });
  try {
    for await (const [message] of on(worker, 'message', { signal }) as AsyncIterable<[ThreadMessage]>) {
      if (message.kind === 'done') return message.mentions;
      const call =
        message.kind === 'find'
          ? names.find(message.texts, { signal })
          : judge.weigh(message.prompts, message.choices, { signal });
      worker.postMessage(await call);
    }
    throw new Error('The thread ended before it had found the mentions.');
  } finally {
    await worker.terminate();
  }
}
