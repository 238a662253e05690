import type { Prediction } from './decoding.js';
import { lengthBeforeLoop } from './loops.js';
import { likeliestTokens } from './probabilities.js';

export interface Draft {
  tokens: number[];
  /** For each token and for the end, where in the sound the model was looking. */
  attention: Float32Array[];
  logProbability: number;
  /** False for a draft that is under way, fell into a loop or ran out of room. */
  complete: boolean;
}

export interface SearchRules {
  width: number;
  endToken: number;
  suppressedTokens: readonly number[];
  maxTokens: number;
}

/** A draft this far behind the best, in log-probability, seldom catches up. Clear speech thus needs few drafts. */
const HOPELESS_GAP = 2.5;
/** Drafts that end in this many of the same tokens will go on alike, so only the likelier is kept. */
const REJOINED_TOKENS = 3;

/** Keeps the few likeliest drafts of one window's text, so that an early mistake can be outgrown. */
export class BeamSearch {
  /** Each with the index of the draft that it grew from. */
  drafts: (Draft & { parent: number })[] = [
    { tokens: [], attention: [], logProbability: 0, complete: false, parent: 0 },
  ];
  private readonly ended: Draft[] = [];

  constructor(private readonly rules: SearchRules) {}

  get done(): boolean {
    return this.drafts.length === 0 || this.ended.length >= this.rules.width;
  }

  get best(): Draft {
    const ranked = this.ended.toSorted(
      (a, b) => Number(b.complete) - Number(a.complete) || meanLogProbability(b) - meanLogProbability(a),
    );
    return ranked[0]!;
  }

  /** Takes a prediction for each draft, in order. */
  advance(predictions: Prediction[]): void {
    const { width, endToken, maxTokens } = this.rules;
    const candidates = this.drafts
      .flatMap((draft, parent) =>
        this.choices(draft, predictions[parent]!.logits).map(({ token, logProbability }) => ({
          draft,
          parent,
          token,
          logProbability: draft.logProbability + logProbability,
        })),
      )
      .sort((a, b) => b.logProbability - a.logProbability);

    this.drafts = [];
    for (const { draft, parent, token, logProbability } of candidates) {
      if (this.drafts.length === width || logProbability < candidates[0]!.logProbability - HOPELESS_GAP) break;
      const complete = token === endToken;
      const tokens = complete ? draft.tokens : [...draft.tokens, token];
      const next = {
        tokens,
        attention: [...draft.attention, predictions[parent]!.alignment],
        logProbability,
        complete,
      };
      const beforeLoop = lengthBeforeLoop(tokens);
      if (beforeLoop !== undefined) this.ended.push({ ...next, tokens: tokens.slice(0, beforeLoop) });
      else if (complete || tokens.length >= maxTokens) this.ended.push(next);
      else if (!this.drafts.some((other) => endAlike(other.tokens, tokens))) this.drafts.push({ ...next, parent });
    }
  }

  private choices(draft: Draft, logits: Float32Array): { token: number; logProbability: number }[] {
    const { width, endToken, suppressedTokens } = this.rules;
    // The tokens above the end token are all special.
    const allowed = logits.subarray(0, draft.tokens.length === 0 ? endToken : endToken + 1);
    for (const token of suppressedTokens) if (token < endToken) allowed[token] = -Infinity;
    return likeliestTokens(allowed, width + 1);
  }
}

export function meanLogProbability({ logProbability, attention }: Draft): number {
  return logProbability / attention.length;
}

function endAlike(first: number[], second: number[]): boolean {
  return first.slice(-REJOINED_TOKENS).join() === second.slice(-REJOINED_TOKENS).join();
}
