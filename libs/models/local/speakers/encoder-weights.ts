// The authors publish their weights as a pickle, which is a program. It is never run: the catalogue pins the file by
// its hash, so each tensor lies at a known place. `scripts/authors-outputs.py` finds those places by itself.

export const MEL_BANDS = 40;
export const WIDTH = 256;
const GATES = 4;
const LAYERS = 3;

/** In bytes. The recurrent layers share one block: all their matrices, and then all their biases. */
const STARTS = { recurrent: 269_883, projection: 7731, projectionBias: 6699 };
/** PyTorch's gates are input, forget, cell and output. ONNX wants input, output, forget and cell. */
const GATE_ORDER = [0, 3, 1, 2];

export interface EncoderWeights {
  layers: { input: Float32Array; state: Float32Array; biases: Float32Array }[];
  projection: Float32Array;
  projectionBias: Float32Array;
}

export function readEncoderWeights(file: Uint8Array): EncoderWeights {
  const floatsAt = (start: number, count: number): Float32Array =>
    new Float32Array(new Uint8Array(file.subarray(start, start + 4 * count)).buffer);
  let position = STARTS.recurrent;
  const nextGates = (columns: number): Float32Array => {
    const size = WIDTH * columns;
    const gates = new Float32Array(GATES * size);
    for (const [to, from] of GATE_ORDER.entries()) gates.set(floatsAt(position + 4 * from * size, size), to * size);
    position += gates.byteLength;
    return gates;
  };
  const matrices = Array.from({ length: LAYERS }, (_, layer) => ({
    input: nextGates(layer === 0 ? MEL_BANDS : WIDTH),
    state: nextGates(WIDTH),
  }));
  return {
    layers: matrices.map((layer) => ({ ...layer, biases: Float32Array.of(...nextGates(1), ...nextGates(1)) })),
    projection: floatsAt(STARTS.projection, WIDTH * WIDTH),
    projectionBias: floatsAt(STARTS.projectionBias, WIDTH),
  };
}
