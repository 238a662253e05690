import { type InferenceSession, integerTensor, type Runtime, type Tensor } from '../runtime.js';
import { type Continuation, TokenTree } from './token-tree.js';

export interface Prediction {
  logits: Float32Array;
  /** How much each position in the sound was attended to. */
  alignment: Float32Array;
}

/** The decoder's state for the drafts of one window's text. They go through it together, so its weights are read once. */
export class Decoding {
  private readonly tree = new TokenTree();
  /** Each layer's keys and values, with `width` numbers for each of the tree's slots. */
  private readonly memory: Map<string, Float32Array>;

  constructor(
    private readonly runtime: Runtime,
    private readonly decoder: InferenceSession,
    private readonly sound: Record<string, Tensor>,
    private readonly width: number,
  ) {
    const names = decoder.inputNames.filter((name) => name.startsWith('text'));
    this.memory = new Map(names.map((name) => [name, new Float32Array()]));
  }

  /** Predicts what follows each of the drafts. */
  async feed(drafts: Continuation[]): Promise<Prediction[]> {
    const { runtime, width } = this;
    const earlier = this.tree.slotCount;
    const { positions, mask, last, slots } = this.tree.grow(drafts);
    const tokens = drafts.flatMap((draft) => draft.tokens);
    const text = Array.from(this.memory, ([name, values]) => {
      return [name, new runtime.Tensor('float32', values.subarray(0, earlier * width), [1, earlier, width])] as const;
    });
    const outputs = await this.decoder.run({
      ...this.sound,
      ...Object.fromEntries(text),
      tokens: integerTensor(runtime, tokens, [1, tokens.length]),
      positions: integerTensor(runtime, positions, [tokens.length]),
      last: integerTensor(runtime, last, [last.length]),
      mask: new runtime.Tensor('float32', mask, [1, 1, tokens.length, earlier + tokens.length]),
    });
    for (const name of this.memory.keys()) this.remember(name, outputs[`${name}New`]!, slots);
    return drafts.map((_, row) => ({ logits: rowOf(outputs.logits!, row), alignment: rowOf(outputs.alignment!, row) }));
  }

  private remember(name: string, rows: Tensor, slots: number[]): void {
    let values = this.memory.get(name)!;
    const needed = this.tree.slotCount * this.width;
    if (values.length < needed) {
      const larger = new Float32Array(2 * needed);
      larger.set(values);
      this.memory.set(name, (values = larger));
    }
    for (const [row, slot] of slots.entries()) values.set(rowOf(rows, row), slot * this.width);
  }
}

function rowOf({ data, dims }: Tensor, row: number): Float32Array {
  const width = dims.at(-1) ?? 0;
  return (data as Float32Array).subarray(row * width, (row + 1) * width);
}
