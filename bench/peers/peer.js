// Runs one peer in a process of its own. It takes `{ task, input }` from its parent and sends back the result.
import { once } from 'node:events';
import { env, pipeline } from '@huggingface/transformers';
import { RecursiveCharacterTextSplitter } from '@langchain/textsplitters';
import { create, insertMultiple, search } from '@orama/orama';
import { stopwords } from '@orama/stopwords/english';

env.allowRemoteModels = false;

const POOLED = { pooling: 'mean', normalize: true };
/** A search of a large library takes Orama seconds, so it may stop before the last query. */
const SEARCH_BUDGET_MS = 90_000;
const FEWEST_SEARCHES = 60;

const tasks = {
  /** LangChain's default splitter, with one call to the model for each document. Nothing is stored. */
  async embed({ texts, modelFolder }) {
    const embed = await pipeline('feature-extraction', modelFolder, { dtype: 'q8' });
    const splitter = new RecursiveCharacterTextSplitter();
    const started = performance.now();
    for (const text of texts) await embed(await splitter.splitText(text), POOLED);
    return { seconds: (performance.now() - started) / 1000 };
  },

  /** Orama in memory, on Earmark's own passages and vectors. Its time has no HTTP and no embedding in it. */
  async search({ texts, vectors, queries, warmUp, queryVectors }) {
    const width = vectors.length / texts.length;
    const index = create({
      schema: { text: 'string', embedding: `vector[${width}]` },
      components: { tokenizer: { stopWords: stopwords } },
    });
    await insertMultiple(
      index,
      texts.map((text, n) => ({ text, embedding: [...vectors.subarray(n * width, (n + 1) * width)] })),
    );
    const times = [];
    for (const term of [...warmUp, ...queries]) {
      const spent = times.slice(warmUp.length).reduce((sum, time) => sum + time, 0);
      if (spent > SEARCH_BUDGET_MS && times.length >= warmUp.length + FEWEST_SEARCHES) break;
      const started = performance.now();
      const value = [...queryVectors[times.length]];
      await search(index, {
        mode: 'hybrid',
        term,
        vector: { value, property: 'embedding' },
        limit: 10,
      });
      times.push(performance.now() - started);
    }
    return { times: times.slice(warmUp.length) };
  },
};

const [{ task, input }] = await once(process, 'message');
process.send(await tasks[task](input), () => process.exit(0));
