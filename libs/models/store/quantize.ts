// Turns a model's published weights into the 8-bit ones that are kept, a quarter of the size.
import { type FileHandle, open } from 'node:fs/promises';
import { layOut, readHeader, type StoredTensor } from './safetensors.js';

export const PUBLISHED_WEIGHTS = 'model.safetensors';
export const PREPARED_WEIGHTS = 'weights-8bit.safetensors';
export const LARGEST_STEP = 127;

/** Tables that are looked up by row. Every other matrix is multiplied by, and is kept inputs by outputs. */
const TABLE = /(?:word_embeddings|embed_tokens|^shared|^lm_head)\.weight$/;
/** Small, and too telling to round. */
const KEPT_EXACT = /position|token_type|relative_attention_bias|classifier|pooler/;

/** The name under which a rounded tensor's scales are kept: one for each of its published rows. */
export function scalesOf(name: string): string {
  return `${name}.scales`;
}

export async function quantizeWeights(source: string, target: string): Promise<void> {
  const tensors = await readHeader(source);
  const isRounded = (name: string, { shape }: StoredTensor): boolean => shape.length === 2 && !KEPT_EXACT.test(name);
  const wanted = new Map<string, Pick<StoredTensor, 'type' | 'shape'>>();
  for (const [name, tensor] of tensors) {
    const { shape } = tensor;
    if (!isRounded(name, tensor)) {
      wanted.set(name, { type: 'F32', shape });
      continue;
    }
    wanted.set(name, { type: 'I8', shape: TABLE.test(name) ? shape : shape.toReversed() });
    wanted.set(scalesOf(name), { type: 'F32', shape: shape.slice(0, 1) });
  }

  const { header, offsets } = layOut(wanted);
  await using input = await open(source);
  await using output = await open(target, 'w');
  await writeAt(output, header, 0);
  for (const [name, tensor] of tensors) {
    if (!isRounded(name, tensor)) {
      await writeAt(output, await readFloats(input, tensor), offsets.get(name)!);
      continue;
    }
    const { steps, scales } = await round(input, tensor, !TABLE.test(name));
    await writeAt(output, steps, offsets.get(name)!);
    await writeAt(output, scales, offsets.get(scalesOf(name))!);
  }
}

const ROWS_AT_ONCE = 4096;

async function round(
  input: FileHandle,
  tensor: StoredTensor,
  transposes: boolean,
): Promise<{ steps: Int8Array; scales: Float32Array }> {
  const [rows = 0, width = 0] = tensor.shape;
  const steps = new Int8Array(rows * width);
  const scales = new Float32Array(rows);
  const [rowStride, columnStride] = transposes ? [1, rows] : [width, 1];
  const rowBytes = tensor.length / rows;
  for (let first = 0; first < rows; first += ROWS_AT_ONCE) {
    const count = Math.min(ROWS_AT_ONCE, rows - first);
    const part = { ...tensor, offset: tensor.offset + first * rowBytes, length: count * rowBytes };
    const values = await readFloats(input, part);
    for (let row = first; row < first + count; row++) {
      const own = values.subarray((row - first) * width, (row - first + 1) * width);
      scales[row] = roundRow(own, steps, row * rowStride, columnStride);
    }
  }
  return { steps, scales };
}

function roundRow(values: Float32Array, steps: Int8Array, start: number, stride: number): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) largest = Math.max(largest, Math.abs(values[at]!));
  const scale = largest / LARGEST_STEP || 1;
  for (let at = 0; at < values.length; at++) steps[start + at * stride] = Math.floor(values[at]! / scale + 0.5);
  return scale;
}

async function readFloats(input: FileHandle, { type, offset, length }: StoredTensor): Promise<Float32Array> {
  const bytes = new Uint8Array(length);
  await input.read(bytes, 0, length, offset);
  if (type === 'F32') return new Float32Array(bytes.buffer);
  if (type === 'I8') throw new Error('Its weights are 8-bit already. Earmark needs them as they were trained.');
  const halves = new Uint16Array(bytes.buffer);
  if (type === 'BF16') return new Float32Array(new Uint32Array(halves).map((half) => half << 16).buffer);
  return new Float32Array(halves).map(fromHalf);
}

function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 0x400;
  const size = exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
  return bits & 0x8000 ? -size : size;
}

/** A write on a disk that is filling up may be short without failing. */
async function writeAt(output: FileHandle, values: NodeJS.TypedArray, position: number): Promise<void> {
  for (let done = 0; done < values.byteLength;) {
    done += (await output.write(values, done, values.byteLength - done, position + done)).bytesWritten;
  }
}
