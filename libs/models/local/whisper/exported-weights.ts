import { readFile } from 'node:fs/promises';
import { ELEMENT_TYPES, type OnnxNode, type OnnxTensor, readOnnx } from '../onnx/onnx-file.js';
import type { FloatWeight, Weight, WhisperWeights } from './weights.js';

/** The weights in one file of an ONNX export of Whisper, by their names in the PyTorch model. */
export class ExportedWeights implements WhisperWeights {
  private readonly tensors: Map<string, OnnxTensor>;

  static async read(path: string): Promise<WhisperWeights> {
    const file = await readFile(path);
    try {
      const { nodes, tensors } = readOnnx(file);
      return new ExportedWeights(path, nodes, tensors);
    } catch (error) {
      throw new Error(`${path} is not an ONNX model.`, { cause: error });
    }
  }

  private constructor(
    private readonly path: string,
    private readonly nodes: OnnxNode[],
    tensors: OnnxTensor[],
  ) {
    this.tensors = new Map(tensors.map((tensor) => [plainName(tensor.name), tensor]));
  }

  named(name: string): Weight {
    const quantized = this.tensors.get(`${name}_quantized`);
    if (!quantized) return { shape: this.tensor(name).shape, values: this.floatsOf(this.tensor(name)) };
    return {
      shape: quantized.shape,
      values: signed(quantized),
      scale: this.floatsOf(this.tensor(`${name}_scale`)),
      zeroPoint: signed(this.tensor(`${name}_zero_point`)),
    };
  }

  floats(name: string): FloatWeight {
    const weight = this.named(name);
    if (!('scale' in weight)) return weight;
    const { shape, values, scale, zeroPoint } = weight;
    if (scale.length > 1) throw this.unusable(`${name} has a scale for each channel`);
    return { shape, values: new Float32Array(values).map((value) => (value - zeroPoint[0]!) * scale[0]!) };
  }

  /** The export renames matrices, so each is found by the node that uses it. */
  matrix(layer: string): Weight {
    const path = `/${layer.replace(/\.(?!\d)/g, '/')}/MatMul`;
    const node = this.nodes.find(({ name }) => name.endsWith(path) || name.endsWith(`${path}_quant`));
    if (!node?.inputs[1]) throw this.unusable(`it has no layer ${layer}`);
    return this.named(plainName(node.inputs[1]).replace(/_quantized$/, ''));
  }

  private tensor(name: string): OnnxTensor {
    const tensor = this.tensors.get(name);
    if (!tensor?.bytes.length) throw this.unusable(`it does not hold ${name}`);
    return tensor;
  }

  private floatsOf({ name, elementType, bytes }: OnnxTensor): Float32Array {
    if (elementType !== ELEMENT_TYPES.float32) throw this.unusable(`${name} is neither 8-bit nor 32-bit`);
    return new Float32Array(new Uint8Array(bytes).buffer);
  }

  private unusable(reason: string): Error {
    return new Error(`${this.path} is not an export of Whisper that Earmark can use: ${reason}.`);
  }
}

function plainName(name: string): string {
  return name.replace(/^(model\.)?(encoder\.|decoder\.)?/, '').replace(/_merged_\d+/, '');
}

/** Unsigned weights are shifted, like their zero points: signed ones multiply 2.5 times as fast with AVX-512 VNNI. */
function signed({ elementType, bytes }: OnnxTensor): Int8Array {
  const values = new Int8Array(bytes);
  if (elementType === ELEMENT_TYPES.uint8) for (let index = 0; index < values.length; index++) values[index]! ^= 0x80;
  return values;
}
