import { GraphBuilder } from '../onnx/graph-builder.js';
import { fourierBasis, melFilters } from '../whisper/mel.js';
import { type EncoderWeights, MEL_BANDS, WIDTH } from './encoder-weights.js';

export const HOP_SAMPLES = 160;
const FRAME_SAMPLES = 400;
const SPECTRUM_ROWS = FRAME_SAMPLES + 2;
const INT32 = 6;

/**
 * Resemblyzer's voice encoder. `samples` are windows by 1 by sample, `frames` says how much of each window is sound,
 * and `prints` are not yet of unit length. Its frames are Whisper's, but their energies are not made logarithms.
 */
export function buildVoiceEncoder({ layers, projection, projectionBias }: EncoderWeights): Uint8Array {
  const graph = new GraphBuilder();
  const basis = graph.constant(fourierBasis(), [SPECTRUM_ROWS, 1, FRAME_SAMPLES]);
  const pads = [FRAME_SAMPLES / 2, FRAME_SAMPLES / 2 - HOP_SAMPLES];
  const spectrum = graph.apply('Conv', [graph.input('samples'), basis], { strides: [HOP_SAMPLES], pads });
  const filters = graph.constant(melFilters(MEL_BANDS), [MEL_BANDS, SPECTRUM_ROWS]);
  const energies = graph.apply('MatMul', [filters, graph.apply('Mul', [spectrum, spectrum])]);
  const frames = graph.apply('Cast', [graph.input('frames', 'int64')], { to: INT32 });

  let states = graph.transpose(energies, [2, 0, 1]);
  for (const { input, state, biases } of layers) {
    const weights = [input, state].map((matrix) => graph.constant(matrix, [1, 4 * WIDTH, matrix.length / 4 / WIDTH]));
    const inputs = [states, ...weights, graph.constant(biases, [1, biases.length]), frames];
    states = graph.apply('Squeeze', [graph.apply('LSTM', inputs, { hidden_size: WIDTH }), graph.integers([1])]);
  }
  const lastFrames = graph.reshape(graph.apply('Sub', ['frames', graph.integers([1])]), [-1, 1]);
  const last = graph.apply('GatherND', [graph.transpose(states, [1, 0, 2]), lastFrames], { batch_dims: 1 });
  const linear = [last, graph.constant(projection, [WIDTH, WIDTH]), graph.constant(projectionBias)];
  graph.output('prints', graph.apply('Relu', [graph.apply('Gemm', linear, { transB: 1 })]));
  return graph.finish();
}
