// Whisper's two graphs, rebuilt around the export's weights. The export's own graphs turn the whole vocabulary into
// floats for every token, copy every attention matrix, and hide the attention that tells when a word was said.
import type { Value } from '../onnx/graph-builder.js';
import { HEAD_WIDTH, WhisperLayers } from './layers.js';
import { logMelSpectrogram } from './mel.js';
import type { SpeechModel } from './speech-model.js';
import { transposed, type WhisperWeights } from './weights.js';

/** From `samples` to `states`, one for every 20 ms. */
export function buildEncoder(model: SpeechModel, weights: WhisperWeights): Uint8Array {
  const graph = new WhisperLayers(weights, model.heads);
  const convolve = (input: Value, layer: string, stride: number): Value => {
    const inputs = [input, graph.weight(`${layer}.weight`), graph.weight(`${layer}.bias`)];
    return graph.gelu(graph.apply('Conv', inputs, { strides: [stride], pads: [1, 1] }));
  };
  const spectrogram = logMelSpectrogram(graph, graph.input('samples'), model.melBands);
  const features = graph.transpose(convolve(convolve(spectrogram, 'conv1', 1), 'conv2', 2), [0, 2, 1]);
  let states = graph.apply('Add', [features, graph.weight('embed_positions.weight')]);
  for (let index = 0; index < model.encoderLayers; index++) {
    const layer = `layers.${index}`;
    const normalized = graph.normalize(states, `${layer}.self_attn_layer_norm`);
    const projections = ['q', 'k', 'v'].map((part) => graph.linear(normalized, `${layer}.self_attn.${part}_proj`));
    const attended = graph.apply('com.microsoft.MultiHeadAttention', projections, { num_heads: model.heads });
    states = graph.apply('Add', [states, graph.linear(attended, `${layer}.self_attn.out_proj`)]);
    states = graph.feedForward(states, layer);
  }
  graph.output('states', graph.normalize(states, 'layer_norm'));
  return graph.finish();
}

/** From the encoder's `states` to the `soundKeys` and `soundValues` that each layer of the decoder attends to. */
export function buildProjection(model: SpeechModel, weights: WhisperWeights): Uint8Array {
  const graph = new WhisperLayers(weights, model.heads);
  const states = graph.input('states');
  for (let index = 0; index < model.decoderLayers; index++) {
    const layer = `layers.${index}.encoder_attn`;
    graph.output(`soundKeys${index}`, graph.splitHeads(graph.linear(states, `${layer}.k_proj`), 'keys'));
    graph.output(`soundValues${index}`, graph.splitHeads(graph.linear(states, `${layer}.v_proj`)));
  }
  return graph.finish();
}

/**
 * One step for a batch of windows. It takes new `tokens` with their `positions` and causal `mask`, the sound, and the
 * `textKeys` and `textValues` so far. It gives those back extended, and for the last token the `logits` of the next
 * and the `alignment` heads' attention to the sound.
 */
export function buildDecoder(model: SpeechModel, weights: WhisperWeights): Uint8Array {
  const graph = new WhisperLayers(weights, model.heads);
  const vocabulary = weights.named('embed_tokens.weight');
  const mask = graph.input('mask');
  const lastToken = graph.integers([-1]);
  const alignment: Value[] = [];

  function embed(): Value {
    const table = graph.constant(vocabulary.values, vocabulary.shape);
    let tokens = graph.apply('Gather', [table, graph.input('tokens', 'int64')]);
    if ('scale' in vocabulary) {
      const inputs = [tokens, graph.constant(vocabulary.scale, []), graph.constant(vocabulary.zeroPoint, [])];
      tokens = graph.apply('DequantizeLinear', inputs);
    }
    const positions = graph.apply('Gather', [
      graph.weight('embed_positions.weight'),
      graph.input('positions', 'int64'),
    ]);
    return graph.apply('Add', [tokens, positions]);
  }

  function queries(normalized: Value, layer: string): Value {
    const projected = graph.linear(normalized, `${layer}.q_proj`);
    return graph.splitHeads(graph.apply('Mul', [projected, graph.scalar(HEAD_WIDTH ** -0.5)]));
  }

  function addAttended(states: Value, attention: Value, values: Value, layer: string): Value {
    const attended = graph.joinHeads(graph.apply('MatMul', [attention, values]));
    return graph.apply('Add', [states, graph.linear(attended, `${layer}.out_proj`)]);
  }

  function extend(name: string, projected: Value): Value {
    const extended = graph.apply('Concat', [graph.input(name), graph.splitHeads(projected)], { axis: 2 });
    graph.output(`${name}Extended`, extended);
    return extended;
  }

  function attendToText(states: Value, index: number): Value {
    const layer = `layers.${index}.self_attn`;
    const normalized = graph.normalize(states, `${layer}_layer_norm`);
    const keys = extend(`textKeys${index}`, graph.linear(normalized, `${layer}.k_proj`));
    const values = extend(`textValues${index}`, graph.linear(normalized, `${layer}.v_proj`));
    const scores = graph.apply('com.microsoft.FusedMatMul', [queries(normalized, layer), keys], { transB: 1 });
    return addAttended(states, graph.apply('Softmax', [graph.apply('Add', [scores, mask])]), values, layer);
  }

  function attendToSound(states: Value, index: number): Value {
    const layer = `layers.${index}.encoder_attn`;
    const normalized = graph.normalize(states, `${layer}_layer_norm`);
    const scores = graph.apply('MatMul', [queries(normalized, layer), graph.input(`soundKeys${index}`)]);
    const attention = graph.apply('Softmax', [scores]);
    const heads = model.alignmentHeads.filter(([ofLayer]) => ofLayer === index).map(([, head]) => head);
    if (heads.length > 0) {
      const ofLastToken = graph.apply('Gather', [attention, lastToken], { axis: 2 });
      alignment.push(graph.apply('Gather', [ofLastToken, graph.integers(heads)], { axis: 1 }));
    }
    return addAttended(states, attention, graph.input(`soundValues${index}`), layer);
  }

  let states = embed();
  for (let index = 0; index < model.decoderLayers; index++) {
    states = graph.feedForward(attendToSound(attendToText(states, index), index), `layers.${index}`);
  }
  const last = graph.normalize(graph.apply('Gather', [states, lastToken], { axis: 1 }), 'layer_norm');
  graph.output('logits', graph.multiply(last, transposed(vocabulary)));
  graph.output('alignment', graph.apply('ReduceMean', [graph.apply('Concat', alignment, { axis: 1 })], { axes: [1] }));
  return graph.finish();
}
