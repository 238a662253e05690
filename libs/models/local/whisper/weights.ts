import { readFile } from 'node:fs/promises';
import { scalesOf } from '../../store/quantize.js';
import { readHeader } from '../../store/safetensors.js';

export interface FloatWeight {
  shape: number[];
  values: Float32Array;
}

/** Stands for `(values - zeroPoint) * scale`, with one scale and zero point in all or one for each output. */
export interface QuantizedWeight {
  shape: number[];
  values: Int8Array;
  scale: Float32Array;
  zeroPoint: Int8Array;
}

export type Weight = FloatWeight | QuantizedWeight;

/** The weights of Whisper's encoder or of its decoder, by their names in the authors' code. */
export interface WhisperWeights {
  named(name: string): Weight;
  floats(name: string): FloatWeight;
  /** A linear layer's matrix, inputs by outputs. */
  matrix(layer: string): Weight;
}

export async function readPreparedWeights(path: string): Promise<Record<'encoder' | 'decoder', WhisperWeights>> {
  const [tensors, { buffer, byteOffset }] = await Promise.all([readHeader(path), readFile(path)]);

  function weightsOf(half: string): WhisperWeights {
    function named(name: string): Weight {
      const tensor = tensors.get(`model.${half}.${name}`);
      if (!tensor) throw new Error(`${path} does not hold Whisper's weights: it has no ${name}.`);
      const { type, shape, offset, length } = tensor;
      if (type === 'F32') return { shape, values: new Float32Array(buffer, byteOffset + offset, length / 4) };
      const scale = floats(scalesOf(name)).values;
      const values = new Int8Array(buffer, byteOffset + offset, length);
      return { shape, values, scale, zeroPoint: new Int8Array(scale.length) };
    }
    const floats = (name: string): FloatWeight => named(name) as FloatWeight;
    return { named, floats, matrix: (layer) => named(`${layer}.weight`) };
  }
  return { encoder: weightsOf('encoder'), decoder: weightsOf('decoder') };
}

export function transposed(weight: Weight): Weight {
  const [rows = 0, columns = 0] = weight.shape;
  const source = weight.values;
  const values = source.slice();
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) values[column * rows + row] = source[row * columns + column]!;
  }
  return { ...weight, shape: [columns, rows], values } as Weight;
}
