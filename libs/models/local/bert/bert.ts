// BERT's graph, for one text at a time: the embedders, the reranker and the finder of names.
import { z } from 'zod';
import type { ModelFolder } from '../model-folder.js';
import type { Value } from '../onnx/graph-builder.js';
import { PreparedLayers } from '../onnx/prepared-layers.js';
import type { InferenceSession, Runtime } from '../runtime.js';

export const BertConfig = z.object({
  model_type: z.literal('bert'),
  hidden_act: z.literal('gelu'),
  position_embedding_type: z.literal('absolute').optional(),
  num_attention_heads: z.int(),
  num_hidden_layers: z.int(),
  layer_norm_eps: z.number(),
});

/** What is made of the last layer's states: nothing, a score for the whole text, or scores for each token. */
export type BertHead = 'states' | 'text' | 'tokens';

/** It takes `input_ids` and `token_type_ids`, and gives `last_hidden_state` or `logits`. */
export async function openBert(runtime: Runtime, folder: ModelFolder, head: BertHead): Promise<InferenceSession> {
  const config = await folder.json('config.json', BertConfig);
  const graph = new PreparedLayers(await folder.tensors());
  const bert = graph.has('embeddings.word_embeddings.weight') ? '' : 'bert.';
  const epsilon = { float: config.layer_norm_eps };

  const addAndNormalize = (states: Value, more: Value, norm: string, bias?: string): Value => {
    const weights = [`${norm}.weight`, `${norm}.bias`, ...(bias ? [bias] : [])].map((name) => graph.weight(name));
    return graph.apply('com.microsoft.SkipLayerNormalization', [states, more, ...weights], { epsilon });
  };
  const finish = (states: Value, input: Value, layer: string): Value =>
    addAndNormalize(graph.project(states, `${layer}.dense`), input, `${layer}.LayerNorm`, `${layer}.dense.bias`);

  const ids = graph.input('input_ids', 'int64');
  const length = graph.apply('Shape', [ids], { start: 1 });
  const table = (name: string): Value => graph.weight(`${bert}embeddings.${name}_embeddings.weight`);
  const places = graph.apply('Add', [
    graph.apply('Gather', [table('token_type'), graph.input('token_type_ids', 'int64')]),
    graph.apply('Slice', [table('position'), graph.integers([0]), length]),
  ]);
  const words = graph.embed(`${bert}embeddings.word_embeddings`, ids);
  let states = addAndNormalize(words, places, `${bert}embeddings.LayerNorm`);
  const first = (value: Value): Value => graph.apply('Gather', [value, graph.integers([0])], { axis: 1 });

  for (let index = 0; index < config.num_hidden_layers; index++) {
    const layer = `${bert}encoder.layer.${index}`;
    // A text's score is read from its first token alone, so the last layer works out no other.
    const asking = head === 'text' && index === config.num_hidden_layers - 1 ? first(states) : states;
    const projections = [
      graph.linear(asking, `${layer}.attention.self.query`),
      // The keys' bias would add the same to all of a query's scores.
      graph.project(states, `${layer}.attention.self.key`),
      graph.linear(states, `${layer}.attention.self.value`),
    ];
    const attended = graph.apply('com.microsoft.MultiHeadAttention', projections, {
      num_heads: config.num_attention_heads,
    });
    states = finish(attended, asking, `${layer}.attention.output`);
    const widened = graph.apply('com.microsoft.BiasGelu', [
      graph.project(states, `${layer}.intermediate.dense`),
      graph.weight(`${layer}.intermediate.dense.bias`),
    ]);
    states = finish(widened, states, `${layer}.output`);
  }

  if (head === 'text') states = graph.apply('Tanh', [graph.linear(states, `${bert}pooler.dense`)]);
  if (head === 'states') graph.output('last_hidden_state', states);
  else graph.output('logits', graph.linear(states, 'classifier'));
  return runtime.openOver(graph.finish(), folder.preparedWeights);
}
