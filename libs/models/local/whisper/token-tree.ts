export interface Continuation {
  tokens: number[];
  /** The index of the draft that this one continues, among those of the last step. */
  parent: number;
}

/** Apart from `last`, these have an entry for each new token, draft after draft. */
export interface Step {
  /** Its place in its draft. */
  positions: number[];
  /** A row over the earlier slots and then the new tokens: 0 for itself and what it follows, else minus infinity. */
  mask: Float32Array;
  /** Where it is to be kept. */
  slots: number[];
  /** For each draft, the index of its last token. */
  last: number[];
}

/**
 * Gives each token a slot in the decoder's memory. Drafts share the tokens that they have in common, which is most of
 * them, so nothing is copied when they branch, and the slots of a draft that is dropped are used again.
 */
export class TokenTree {
  slotCount = 0;
  /** The slots of each draft's tokens. */
  private paths: number[][] = [[]];

  grow(drafts: readonly Continuation[]): Step {
    const earlier = this.slotCount;
    const count = drafts.reduce((sum, { tokens }) => sum + tokens.length, 0);
    const mask = new Float32Array(count * (earlier + count)).fill(-Infinity);
    const step: Step = { positions: [], mask, slots: [], last: [] };
    const kept = new Set(drafts.flatMap(({ parent }) => this.paths[parent]!));
    const free = Array.from({ length: earlier }, (_, slot) => slot).filter((slot) => !kept.has(slot));

    this.paths = drafts.map(({ tokens, parent }) => {
      const inherited = this.paths[parent]!;
      const first = step.slots.length;
      for (let token = first; token < first + tokens.length; token++) {
        const row = mask.subarray(token * (earlier + count));
        for (const slot of inherited) row[slot] = 0;
        row.fill(0, earlier + first, earlier + token + 1);
        step.positions.push(inherited.length + token - first);
        step.slots.push(free.pop() ?? this.slotCount++);
      }
      step.last.push(step.slots.length - 1);
      return [...inherited, ...step.slots.slice(first)];
    });
    return step;
  }
}
