import type { Value } from '../onnx/graph-builder.js';
import { LinearLayers, type Matrix } from '../onnx/linear-layers.js';
import type { Weight, WhisperWeights } from './weights.js';

export const HEAD_WIDTH = 64;

/** The layers that Whisper's encoder and decoder share. */
export class WhisperLayers extends LinearLayers {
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
    const product = this.multiply(states, this.matrix(this.weights.matrix(layer)));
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

  matrix(weight: Weight): Matrix {
    const values = this.constant(weight.values, weight.shape);
    if (!('scale' in weight)) return { values };
    // One zero point for all is quicker than one for each column.
    const zeroPoint = weight.zeroPoint.some(Boolean) ? this.constant(weight.zeroPoint) : undefined;
    return { values, scale: this.constant(weight.scale), zeroPoint };
  }

  /** The rows of a table. */
  embed(weight: Weight, rows: Value): Value {
    const table = this.constant(weight.values, weight.shape);
    if ('scale' in weight && weight.scale.length > 1) return this.lookUp(table, this.constant(weight.scale), rows);
    const found = this.apply('Gather', [table, rows]);
    if (!('scale' in weight)) return found;
    return this.apply('DequantizeLinear', [
      found,
      this.constant(weight.scale, []),
      this.constant(weight.zeroPoint, []),
    ]);
  }
}
