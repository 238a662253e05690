import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import type { Passage } from '../text/passage.js';
import type { ThreadMessage } from './refine-in-thread.js';
import { refineMentions } from './refine-mentions.js';
import { sentencesOf } from './sentences.js';

const port = parentPort!;
const send = (message: ThreadMessage): void => port.postMessage(message);

async function ask<Reply>(message: ThreadMessage): Promise<Reply> {
  send(message);
  const [reply] = (await once(port, 'message')) as [Reply];
  return reply;
}

const mentions = await refineMentions(sentencesOf(workerData as Passage[]), {
  names: { find: (texts) => ask({ kind: 'find', texts }) },
  judge: { weigh: (prompts, choices) => ask({ kind: 'weigh', prompts, choices }) },
});
send({ kind: 'done', mentions });
