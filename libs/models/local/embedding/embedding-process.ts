import { toUnitLength } from '../../unit-vector.js';
import { openBert } from '../bert/bert.js';
import { ModelFolder } from '../model-folder.js';
import { integerTensor, loadRuntime, type RuntimeName, type Tensor } from '../runtime.js';
import { serveModel } from '../serve-model.js';
import { TextEncoder } from '../text-encoder.js';
import type { EmbeddingModel } from './embedding-model.js';

export interface EmbeddingProcess {
  runtime(input: undefined): Promise<RuntimeName>;
  embed(texts: string[]): Promise<{ vectors: Float32Array[]; tokens: number }>;
}

serveModel(async ({ model, threads }: { model: EmbeddingModel; threads: number }): Promise<EmbeddingProcess> => {
  const runtime = await loadRuntime(threads);
  const folder = new ModelFolder(model.folder, 'embedding');
  const [session, encoder] = await Promise.all([
    folder.isPrepared ? openBert(runtime, folder, 'states') : runtime.open(folder.exported('model')),
    TextEncoder.load(folder),
  ]);
  const maxTokens = model.inputTokens - encoder.opening.length - encoder.closing.length;

  async function embedOne(ids: number[]): Promise<Float32Array> {
    const row = (values: number[]): Tensor => integerTensor(runtime, values, [1, ids.length]);
    const inputs: Record<string, Tensor> = { input_ids: row(ids) };
    if (session.inputNames.includes('attention_mask')) inputs.attention_mask = row(ids.map(() => 1));
    if (session.inputNames.includes('token_type_ids')) inputs.token_type_ids = row(ids.map(() => 0));
    const outputs = await session.run(inputs);
    const states = outputs.sentence_embedding ?? outputs.last_hidden_state ?? outputs.token_embeddings;
    if (!states) throw new Error(`${model.folder} is not a text embedding model.`);
    return toUnitLength(pool(states, model.pooling));
  }

  return {
    runtime: () => Promise.resolve(runtime.name),
    // One text a run. An 8-bit export scales its activations over the whole batch, so in a batch a vector would depend
    // on its neighbours (cosine 0.99 with itself alone, on SciFact), and passages were no quicker in batches.
    async embed(texts) {
      const inputs = texts.map((text) => encoder.encode(text, maxTokens));
      const vectors: Float32Array[] = [];
      for (const ids of inputs) vectors.push(await embedOne(ids));
      return { vectors, tokens: inputs.flat().length };
    },
  };
});

function pool(states: Tensor, pooling: EmbeddingModel['pooling']): Float32Array {
  const values = states.data as Float32Array;
  const width = states.dims.at(-1) ?? 0;
  const sum = values.slice(0, width);
  if (pooling === 'first') return sum;
  for (let offset = width; offset < values.length; offset += width) {
    for (let index = 0; index < width; index++) sum[index]! += values[offset + index]!;
  }
  return sum;
}
