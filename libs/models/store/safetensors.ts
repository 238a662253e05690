// The safetensors format: the length of a JSON header, the header, and the tensors' bytes.
import { open } from 'node:fs/promises';
import { z } from 'zod';

export interface StoredTensor {
  type: string;
  shape: number[];
  /** From the start of the file. */
  offset: number;
  length: number;
}

const LENGTH_BYTES = 8;
/** The format's own limit. */
const LONGEST_HEADER = 100_000_000;
/** Tensors are used where they lie, and vector instructions want them aligned. */
const ALIGNMENT = 64;
const BYTES_PER_VALUE: Record<string, number> = { F32: 4, F16: 2, BF16: 2, I8: 1 };

const size = z.int().nonnegative();
const Header = z.record(
  z.string(),
  z.object({ dtype: z.string(), shape: z.array(size), data_offsets: z.tuple([size, size]) }),
);

function lengthOf(type: string, shape: readonly number[]): number {
  return shape.reduce((product, each) => product * each, BYTES_PER_VALUE[type] ?? NaN);
}

/** The tensors that hold weights. Lists of positions and the like are left out. */
export async function readHeader(path: string): Promise<Map<string, StoredTensor>> {
  await using file = await open(path);
  try {
    const fileBytes = (await file.stat()).size;
    const length = Number((await file.read(Buffer.alloc(LENGTH_BYTES), 0, LENGTH_BYTES, 0)).buffer.readBigUInt64LE());
    if (length > Math.min(LONGEST_HEADER, fileBytes)) throw new Error('Its header is too long.');
    const { buffer } = await file.read(Buffer.alloc(length), 0, length, LENGTH_BYTES);
    const { __metadata__: _, ...entries } = JSON.parse(buffer.toString()) as Record<string, unknown>;
    const tensors = new Map<string, StoredTensor>();
    for (const [name, { dtype, shape, data_offsets: range }] of Object.entries(Header.parse(entries))) {
      if (!Object.hasOwn(BYTES_PER_VALUE, dtype)) continue;
      const tensor = { type: dtype, shape, offset: LENGTH_BYTES + length + range[0], length: range[1] - range[0] };
      if (tensor.length !== lengthOf(dtype, shape) || tensor.offset + tensor.length > fileBytes)
        throw new Error(`${name} is not whole.`);
      tensors.set(name, tensor);
    }
    return tensors;
  } catch (error) {
    throw new Error(`${path} is not a whole safetensors file.`, { cause: error });
  }
}

/** The header for these tensors, and where each is then to be written. */
export function layOut(wanted: ReadonlyMap<string, Pick<StoredTensor, 'type' | 'shape'>>): {
  header: Buffer;
  offsets: Map<string, number>;
} {
  // The format allows no gaps, so those whose length keeps the alignment go first.
  const keepsAlignment = ([, { type, shape }]: [string, Pick<StoredTensor, 'type' | 'shape'>]): number =>
    Number(lengthOf(type, shape) % ALIGNMENT === 0) + Number(lengthOf(type, shape) % 4 === 0);
  let end = 0;
  const entries = [...wanted]
    .sort((a, b) => keepsAlignment(b) - keepsAlignment(a))
    .map(([name, { type, shape }]) => {
      const range = [end, (end += lengthOf(type, shape))] as const;
      return [name, { dtype: type, shape, data_offsets: range }] as const;
    });
  const json = JSON.stringify(Object.fromEntries(entries));
  const header = Buffer.alloc(Math.ceil((LENGTH_BYTES + Buffer.byteLength(json)) / ALIGNMENT) * ALIGNMENT, ' ');
  header.writeBigUInt64LE(BigInt(header.length - LENGTH_BYTES));
  header.write(json, LENGTH_BYTES);
  return { header, offsets: new Map(entries.map(([name, entry]) => [name, header.length + entry.data_offsets[0]])) };
}
