// T5's graph, for one prompt at a time, as far as the first token of its reply.
import { z } from 'zod';
import type { ModelFolder } from '../model-folder.js';
import type { Value } from '../onnx/graph-builder.js';
import { PreparedLayers } from '../onnx/prepared-layers.js';
import { integerTensor, type Runtime } from '../runtime.js';

const Config = z.object({
  model_type: z.literal('t5'),
  feed_forward_proj: z.literal('gated-gelu'),
  num_heads: z.int(),
  num_layers: z.int(),
  num_decoder_layers: z.int(),
  layer_norm_epsilon: z.number(),
  decoder_start_token_id: z.int(),
  relative_attention_num_buckets: z.int(),
  relative_attention_max_distance: z.int(),
});
type Config = z.infer<typeof Config>;

/** Gives the logit of each of the `choices` as the first token of the reply to `prompt`. */
export type T5 = (prompt: number[], choices: number[]) => Promise<Float32Array>;

export async function openT5(runtime: Runtime, folder: ModelFolder): Promise<T5> {
  const config = await folder.json('config.json', Config);
  const session = await runtime.openOver(
    build(new PreparedLayers(await folder.tensors()), config),
    folder.preparedWeights,
  );
  return async (prompt, choices) => {
    const { length } = prompt;
    const { logits } = await session.run({
      prompt: integerTensor(runtime, prompt, [1, length]),
      buckets: new runtime.Tensor('int64', bucketsOf(length, config), [1, length, length]),
      choices: integerTensor(runtime, choices, [choices.length]),
    });
    return logits!.data as Float32Array;
  };
}

function build(graph: PreparedLayers, config: Config): Uint8Array {
  const normalize = (states: Value, layer: string): Value =>
    graph.apply('SimplifiedLayerNormalization', [states, graph.weight(`${layer}.weight`)], {
      epsilon: { float: config.layer_norm_epsilon },
    });
  const add = (states: Value, more: Value): Value => graph.apply('Add', [states, more]);

  function attend(asking: Value, known: Value, layer: string, bias?: Value): Value {
    const inputs = [
      graph.project(asking, `${layer}.q`),
      ...['k', 'v'].map((part) => graph.project(known, `${layer}.${part}`)),
    ];
    // The two inputs before the bias are left out, by giving no name.
    const attended = graph.apply('com.microsoft.MultiHeadAttention', bias ? [...inputs, '', '', bias] : inputs, {
      num_heads: config.num_heads,
      scale: { float: 1 },
    });
    return graph.project(attended, `${layer}.o`);
  }

  function feedForward(states: Value, layer: string): Value {
    const normalized = normalize(states, `${layer}.layer_norm`);
    const gate = graph.apply('com.microsoft.FastGelu', [graph.project(normalized, `${layer}.DenseReluDense.wi_0`)]);
    const widened = graph.apply('Mul', [gate, graph.project(normalized, `${layer}.DenseReluDense.wi_1`)]);
    return add(states, graph.project(widened, `${layer}.DenseReluDense.wo`));
  }

  const biases = graph.weight('encoder.block.0.layer.0.SelfAttention.relative_attention_bias.weight');
  const bias = graph.transpose(graph.apply('Gather', [biases, graph.input('buckets', 'int64')]), [0, 3, 1, 2]);
  let read = graph.embed('shared', graph.input('prompt', 'int64'));
  for (let index = 0; index < config.num_layers; index++) {
    const block = `encoder.block.${index}.layer`;
    const normalized = normalize(read, `${block}.0.layer_norm`);
    read = feedForward(add(read, attend(normalized, normalized, `${block}.0.SelfAttention`, bias)), `${block}.1`);
  }
  read = normalize(read, 'encoder.final_layer_norm');

  let reply = graph.embed('shared', graph.constant(BigInt64Array.of(BigInt(config.decoder_start_token_id)), [1, 1]));
  for (let index = 0; index < config.num_decoder_layers; index++) {
    const block = `decoder.block.${index}.layer`;
    // A lone token attends wholly to itself, so it needs no query and no key.
    const own = graph.project(normalize(reply, `${block}.0.layer_norm`), `${block}.0.SelfAttention.v`);
    reply = add(reply, graph.project(own, `${block}.0.SelfAttention.o`));
    reply = add(reply, attend(normalize(reply, `${block}.1.layer_norm`), read, `${block}.1.EncDecAttention`));
    reply = feedForward(reply, `${block}.2`);
  }
  const choices = graph.transpose(graph.embed('lm_head', graph.input('choices', 'int64')), [1, 0]);
  graph.output('logits', graph.apply('MatMul', [normalize(reply, 'decoder.final_layer_norm'), choices]));
  return graph.finish();
}

/** For each pair of tokens, the class of their distance: exact when near, coarser further off, and signed. */
function bucketsOf(length: number, config: Config): BigInt64Array {
  const half = config.relative_attention_num_buckets / 2;
  const exact = half / 2;
  const byOffset = BigInt64Array.from({ length: 2 * length }, (_, index) => {
    const distance = Math.abs(index - length);
    const share = Math.log(distance / exact) / Math.log(config.relative_attention_max_distance / exact);
    const bucket = distance < exact ? distance : Math.min(half - 1, exact + Math.floor(Math.fround(share * exact)));
    return BigInt(bucket + (index > length ? half : 0));
  });
  const buckets = new BigInt64Array(length * length);
  for (let row = 0; row < length; row++) buckets.set(byOffset.subarray(length - row, 2 * length - row), row * length);
  return buckets;
}
