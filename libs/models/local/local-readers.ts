// The reranker, the judge and the finder of names, each over the processes that hold it.
import type { CallOptions } from '../call.js';
import { metered } from '../metered.js';
import type { Judge, NameFinder, Reranker } from '../readers.js';
import type { JudgeProcess } from './judge/judge-process.js';
import type { Lane, ModelPool } from './model-pool.js';
import type { NamesProcess } from './names/names-process.js';
import type { RerankerProcess } from './reranker/reranker-process.js';

/** Far more than fits these models. It spares the tokenizer text that would be cut off anyway. */
const MAX_CHARACTERS = 6000;

export function localReranker(model: string, pool: ModelPool<RerankerProcess>): Reranker {
  return {
    score: (query, texts, options) =>
      readEach(model, pool, texts, options, (lane, text) =>
        pool.run(lane, 'score', { query, text: text.slice(0, MAX_CHARACTERS) }),
      ),
  };
}

export function localJudge(model: string, pool: ModelPool<JudgeProcess>): Judge {
  return {
    weigh: (prompts, choices, options) =>
      readEach(model, pool, prompts, options, (lane, prompt) =>
        pool.run(lane, 'weigh', { prompt: prompt.slice(-MAX_CHARACTERS), choices }),
      ),
  };
}

export function localNameFinder(model: string, pool: ModelPool<NamesProcess>): NameFinder {
  return {
    find: (texts, options) => readEach(model, pool, texts, options, (lane, text) => pool.run(lane, 'find', text)),
  };
}

/** Each text is a turn of its own, so no caller waits for the whole of another's. */
async function readEach<Result>(
  model: string,
  pool: Pick<ModelPool<object>, 'inLane'>,
  texts: readonly string[],
  options: CallOptions = {},
  read: (lane: Lane, text: string) => Promise<{ result: Result; tokens: number }>,
): Promise<Result[]> {
  if (texts.length === 0) return [];
  return metered({ provider: 'local', model }, options, async (usage) => {
    const replies = await pool.inLane(options.signal, (lane) => Promise.all(texts.map((text) => read(lane, text))));
    usage.inputTokens = replies.reduce((sum, { tokens }) => sum + tokens, 0);
    return replies.map(({ result }) => result);
  });
}
