import { GraphBuilder, type Value } from '../onnx/graph-builder.js';
import type { Weight, WhisperWeights } from './weights.js';

export const HEAD_WIDTH = 64;

const LARGEST_STEP = 127;
const UNSIGNED_ZERO = 128;

/** The layers that Whisper's encoder and decoder share. States are shaped batch by position by width. */
export class WhisperLayers extends GraphBuilder {
  private readonly quantized = new Map<Value, { steps: Value; scale: Value }>();

  constructor(
    private readonly weights: WhisperWeights,
    private readonly heads: number,
  ) {
    super();
  }

  weight(name: string): Value {
    const { values, shape } = this.weights.floats(name);
    return this.constant(values, shape);
  }

  normalize(states: Value, layer: string): Value {
    return this.apply('LayerNormalization', [states, this.weight(`${layer}.weight`), this.weight(`${layer}.bias`)]);
  }

  linear(states: Value, layer: string): Value {
    const product = this.multiply(states, this.weights.matrix(layer));
    return layer.endsWith('k_proj') ? product : this.apply('Add', [product, this.weight(`${layer}.bias`)]);
  }

  feedForward(states: Value, layer: string): Value {
    const widened = this.linear(this.normalize(states, `${layer}.final_layer_norm`), `${layer}.fc1`);
    return this.apply('Add', [states, this.linear(this.gelu(widened), `${layer}.fc2`)]);
  }

  /** Takes queries, keys and values. The `mask` is added to their scores. */
  attend(projections: Value[], mask?: Value): Value {
    // The two inputs before the mask are left out, by giving no name.
    const inputs = mask ? [...projections, '', '', mask] : projections;
    return this.apply('com.microsoft.MultiHeadAttention', inputs, { num_heads: this.heads });
  }

  gelu(states: Value): Value {
    return this.apply('com.microsoft.Gelu', [states]);
  }

  /** To batch by head by position by width. */
  splitHeads(states: Value): Value {
    return this.transpose(this.reshape(states, [0, 0, this.heads, HEAD_WIDTH]), [0, 2, 1, 3]);
  }

  /** Transposes each head's matrix. */
  flip(heads: Value): Value {
    return this.transpose(heads, [0, 1, 3, 2]);
  }

  joinHeads(states: Value): Value {
    return this.reshape(this.transpose(states, [0, 2, 1, 3]), [0, 0, this.heads * HEAD_WIDTH]);
  }

  multiply(states: Value, weight: Weight): Value {
    const matrix = this.constant(weight.values, weight.shape);
    if (!('scale' in weight)) return this.apply('MatMul', [states, matrix]);
    const { steps, scale } = this.quantize(states);
    const product = this.apply('com.microsoft.MatMulIntegerToFloat', [
      steps,
      matrix,
      this.scalar(1 / LARGEST_STEP),
      this.constant(weight.scale),
      this.constant(Uint8Array.of(UNSIGNED_ZERO), []),
      this.constant(weight.zeroPoint),
    ]);
    return this.apply('Mul', [product, scale]);
  }

  /**
   * Each position gets a scale of its own. The export has one for them all, which lets a few huge activations blur
   * the rest: on medical interviews it made a sixth more word errors.
   */
  private quantize(states: Value): { steps: Value; scale: Value } {
    const known = this.quantized.get(states);
    if (known) return known;
    const scale = this.apply('ReduceMax', [this.apply('Abs', [states])], { axes: [2] });
    const zero = this.constant(Uint8Array.of(UNSIGNED_ZERO), []);
    const steps = this.apply('QuantizeLinear', [
      this.apply('Div', [states, scale]),
      this.scalar(1 / LARGEST_STEP),
      zero,
    ]);
    this.quantized.set(states, { steps, scale });
    return { steps, scale };
  }
}
