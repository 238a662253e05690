// Whisper's two graphs, built around its weights. The usual export's graphs turn the whole vocabulary into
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
    const attended = graph.attend(projections);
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
    graph.output(`soundKeys${index}`, graph.splitHeads(graph.linear(states, `${layer}.k_proj`)));
    graph.output(`soundValues${index}`, graph.flip(graph.splitHeads(graph.linear(states, `${layer}.v_proj`))));
  }
  return graph.finish();
}

/**
 * One step for some new `tokens` at their `positions`, which may belong to several drafts of the text. It takes the
 * sound, the `textKeys` and `textValues` of earlier tokens, and a `mask` that says which earlier and new tokens each one
 * follows. It gives the new tokens' keys and values, and for those named in `last` the `logits` of the next token and
 * the `alignment` heads' attention to the sound.
 */
export function buildDecoder(model: SpeechModel, weights: WhisperWeights): Uint8Array {
  const graph = new WhisperLayers(weights, model.heads);
  const vocabulary = weights.named('embed_tokens.weight');
  const mask = graph.input('mask');
  const last = graph.input('last', 'int64');
  const alignment: Value[] = [];

  function embed(): Value {
    const tokens = graph.embed(vocabulary, graph.input('tokens', 'int64'));
    const positions = graph.apply('Gather', [
      graph.weight('embed_positions.weight'),
      graph.input('positions', 'int64'),
    ]);
    return graph.apply('Add', [tokens, positions]);
  }

  function extend(name: string, projected: Value): Value {
    graph.output(`${name}New`, projected);
    return graph.apply('Concat', [graph.input(name), projected], { axis: 1 });
  }

  function attendToText(states: Value, index: number): Value {
    const layer = `layers.${index}.self_attn`;
    const normalized = graph.normalize(states, `${layer}_layer_norm`);
    const keys = extend(`textKeys${index}`, graph.linear(normalized, `${layer}.k_proj`));
    const values = extend(`textValues${index}`, graph.linear(normalized, `${layer}.v_proj`));
    const attended = graph.attend([graph.linear(normalized, `${layer}.q_proj`), keys, values], mask);
    return graph.apply('Add', [states, graph.linear(attended, `${layer}.out_proj`)]);
  }

  function attendToSound(states: Value, index: number): Value {
    const layer = `layers.${index}.encoder_attn`;
    const projected = graph.linear(graph.normalize(states, `${layer}_layer_norm`), `${layer}.q_proj`);
    const queries = graph.splitHeads(graph.apply('Mul', [projected, graph.scalar(HEAD_WIDTH ** -0.5)]));
    // The sound is the left operand both times, because the runtime repacks the right one for every product.
    const scores = graph.flip(graph.apply('MatMul', [graph.input(`soundKeys${index}`), graph.flip(queries)]));
    const attention = graph.apply('Softmax', [scores]);
    const heads = model.alignmentHeads.filter(([ofLayer]) => ofLayer === index).map(([, head]) => head);
    if (heads.length > 0) alignment.push(graph.apply('Gather', [attention, graph.integers(heads)], { axis: 1 }));
    const mixed = graph.flip(graph.apply('MatMul', [graph.input(`soundValues${index}`), graph.flip(attention)]));
    return graph.apply('Add', [states, graph.linear(graph.joinHeads(mixed), `${layer}.out_proj`)]);
  }

  let states = embed();
  for (let index = 0; index < model.decoderLayers; index++) {
    states = graph.feedForward(attendToSound(attendToText(states, index), index), `layers.${index}`);
  }
  const final = graph.normalize(graph.apply('Gather', [states, last], { axis: 1 }), 'layer_norm');
  graph.output('logits', graph.multiply(final, graph.matrix(transposed(vocabulary))));
  const overHeads = graph.apply('ReduceMean', [graph.apply('Concat', alignment, { axis: 1 })], { axes: [1] });
  graph.output('alignment', graph.apply('Gather', [overHeads, last], { axis: 2 }));
  return graph.finish();
}
