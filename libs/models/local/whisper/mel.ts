import { SAMPLE_RATE } from '../../../audio/pcm.js';
import type { GraphBuilder, Value } from '../onnx/graph-builder.js';

export const WINDOW_SECONDS = 30;
export const WINDOW_SAMPLES = WINDOW_SECONDS * SAMPLE_RATE;

const FRAME_SAMPLES = 400;
const HOP_SAMPLES = 160;
const BINS = FRAME_SAMPLES / 2 + 1;
const FRAMES = WINDOW_SAMPLES / HOP_SAMPLES;
const DECADES_OF_RANGE = 8;

/**
 * Whisper's log-mel spectrogram of one window, shaped 1 by band by frame. The Fourier transform is a convolution, so
 * it runs on the runtime's vector kernels.
 */
export function logMelSpectrogram(graph: GraphBuilder, samples: Value, bands: number): Value {
  const basis = graph.constant(fourierBasis(), [2 * BINS, 1, FRAME_SAMPLES]);
  // Frames are centred on their hop, and the one past the end is left out.
  const pads = [FRAME_SAMPLES / 2, FRAME_SAMPLES / 2 - HOP_SAMPLES];
  const spectrum = graph.apply('Conv', [samples, basis], { strides: [HOP_SAMPLES], pads });
  const squares = graph.reshape(graph.apply('Mul', [spectrum, spectrum]), [2 * BINS, FRAMES]);
  const energies = graph.apply('MatMul', [graph.constant(melFilters(bands), [bands, 2 * BINS]), squares]);
  const logarithms = graph.apply('Log', [graph.apply('Max', [energies, graph.scalar(1e-10)])]);
  const decades = graph.apply('Mul', [logarithms, graph.scalar(Math.LOG10E)]);
  const floor = graph.apply('Sub', [graph.apply('ReduceMax', [decades]), graph.scalar(DECADES_OF_RANGE)]);
  const quarters = graph.apply('Div', [graph.apply('Max', [decades, floor]), graph.scalar(4)]);
  return graph.reshape(graph.apply('Add', [quarters, graph.scalar(1)]), [1, bands, FRAMES]);
}

/** A cosine and a sine for each frequency bin, under a Hann window. */
export function fourierBasis(): Float32Array {
  return Float32Array.from({ length: 2 * BINS * FRAME_SAMPLES }, (_, index) => {
    const row = Math.floor(index / FRAME_SAMPLES);
    const angle = (2 * Math.PI * (index % FRAME_SAMPLES)) / FRAME_SAMPLES;
    const wave = row % 2 === 0 ? Math.cos : Math.sin;
    return wave(Math.floor(row / 2) * angle) * (0.5 - 0.5 * Math.cos(angle));
  });
}

/** Triangles of equal area on Slaney's mel scale. Each weight stands twice, for a bin's cosine and its sine. */
export function melFilters(bands: number): Float32Array {
  const edge = (index: number): number => melToHertz((hertzToMel(SAMPLE_RATE / 2) * index) / (bands + 1));
  return Float32Array.from({ length: bands * 2 * BINS }, (_, index) => {
    const band = Math.floor(index / (2 * BINS));
    const hertz = ((Math.floor(index / 2) % BINS) * SAMPLE_RATE) / FRAME_SAMPLES;
    const [low, peak, high] = [edge(band), edge(band + 1), edge(band + 2)];
    const height = Math.min((hertz - low) / (peak - low), (high - hertz) / (high - peak));
    return (Math.max(0, height) * 2) / (high - low);
  });
}

// The scale is linear up to 1 kHz, which is 15 mels, and logarithmic above.
const MELS_AT_KILOHERTZ = 15;
const LOG_STEP = Math.log(6.4) / 27;

function hertzToMel(hertz: number): number {
  return hertz < 1000 ? (hertz * MELS_AT_KILOHERTZ) / 1000 : MELS_AT_KILOHERTZ + Math.log(hertz / 1000) / LOG_STEP;
}

function melToHertz(mel: number): number {
  return mel < MELS_AT_KILOHERTZ
    ? (mel * 1000) / MELS_AT_KILOHERTZ
    : 1000 * Math.exp((mel - MELS_AT_KILOHERTZ) * LOG_STEP);
}
