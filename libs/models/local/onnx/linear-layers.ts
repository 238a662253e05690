import { LARGEST_STEP } from '../../store/quantize.js';
import { GraphBuilder, type Value } from './graph-builder.js';

/** Inputs by outputs. With a `scale` it is 8-bit, and stands for `(values - zeroPoint) * scale`. */
export interface Matrix {
  values: Value;
  scale?: Value;
  zeroPoint?: Value;
}

const UNSIGNED_ZERO = 128;

/** What every transformer is made of. States are shaped batch by position by width. */
export class LinearLayers extends GraphBuilder {
  private readonly quantized = new Map<Value, { steps: Value; scale: Value }>();

  multiply(states: Value, matrix: Matrix): Value {
    if (!matrix.scale) return this.apply('MatMul', [states, matrix.values]);
    const { steps, scale } = this.quantize(states);
    const product = this.apply('com.microsoft.MatMulIntegerToFloat', [
      steps,
      matrix.values,
      this.scalar(1 / LARGEST_STEP),
      matrix.scale,
      this.constant(Uint8Array.of(UNSIGNED_ZERO), []),
      ...(matrix.zeroPoint ? [matrix.zeroPoint] : []),
    ]);
    return this.apply('Mul', [product, scale]);
  }

  /** The rows of an 8-bit table that has one scale for each. */
  lookUp(table: Value, scales: Value, rows: Value): Value {
    const steps = this.apply('Cast', [this.apply('Gather', [table, rows])], { to: 1 });
    return this.apply('Mul', [
      steps,
      this.apply('Unsqueeze', [this.apply('Gather', [scales, rows]), this.integers([-1])]),
    ]);
  }

  /**
   * Each position gets a scale of its own. The usual exports have one for them all, which lets a few huge activations
   * blur the rest: on medical interviews it made Whisper a sixth more word errors.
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
