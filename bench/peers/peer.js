// Runs one peer in a process of its own. It takes `{ task, input }` from its parent and sends back the result.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { env, pipeline } from '@huggingface/transformers';
import { RecursiveCharacterTextSplitter } from '@langchain/textsplitters';
import { create, insertMultiple, search } from '@orama/orama';
import { stopwords } from '@orama/stopwords/english';

// The speech pipeline warns for every window that it takes the language to be English.
console.warn = () => {};
env.allowRemoteModels = false;
env.localModelPath = fileURLToPath(new URL('../../models', import.meta.url));

/** The same weights as Earmark's. Loading them is not timed. */
const load = (task, model) => pipeline(task, model, { dtype: 'q8' });
const POOLED = { pooling: 'mean', normalize: true };
/** A search of a large library takes Orama seconds, so it may stop before the last query. */
const SEARCH_BUDGET_MS = 90_000;
const FEWEST_SEARCHES = 60;

const tasks = {
  /** The stock pipeline, with the window and overlap of its documentation. */
  async transcribe({ paths }) {
    const recognise = await load('automatic-speech-recognition', 'whisper-base');
    const started = performance.now();
    const texts = [];
    for (const path of paths) {
      const pcm = execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-ar', '16000', '-ac', '1', '-f', 'f32le', '-'], {
        maxBuffer: 2 ** 31,
      });
      const samples = new Float32Array(new Uint8Array(pcm).buffer);
      texts.push((await recognise(samples, { chunk_length_s: 30, stride_length_s: 5, return_timestamps: true })).text);
    }
    return { seconds: (performance.now() - started) / 1000, texts };
  },

  /** LangChain's default splitter, with one call to the model for each document. Nothing is stored. */
  async embed({ texts }) {
    const embed = await load('feature-extraction', 'all-MiniLM-L6-v2');
    const splitter = new RecursiveCharacterTextSplitter();
    const started = performance.now();
    for (const text of texts) await embed(await splitter.splitText(text), POOLED);
    return { seconds: (performance.now() - started) / 1000 };
  },

  /** Orama in memory, on Earmark's own passages and vectors. Its time has no HTTP in it. */
  async search({ texts, vectors, queries, warmUp }) {
    const embed = await load('feature-extraction', 'all-MiniLM-L6-v2');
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
      const value = [...(await embed(term, POOLED)).data];
      await search(index, {
        mode: 'hybrid',
        term,
        vector: { value, property: 'embedding' },
        similarity: 0.4,
        limit: 10,
      });
      times.push(performance.now() - started);
    }
    return { times: times.slice(warmUp.length) };
  },
};

const [{ task, input }] = await once(process, 'message');
process.send(await tasks[task](input), () => process.exit(0));
