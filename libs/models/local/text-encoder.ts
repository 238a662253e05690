import type { ModelFolder } from './model-folder.js';
import { loadTokenizer, type Tokenizer } from './tokenizer.js';

const MAX_REMEMBERED_WORDS = 100_000;
const LONGEST_REMEMBERED_WORD = 40;

/** Turns text into token ids. Where words are tokenised one by one, it remembers them, as most words recur. */
export class TextEncoder {
  /** The special tokens that the model expects before and after a text. */
  readonly opening: number[];
  readonly closing: number[];
  private readonly remembered = new Map<string, number[]>();

  static async load(folder: ModelFolder): Promise<TextEncoder> {
    const { tokenizer, splitsAtSpaces } = await loadTokenizer(folder);
    return new TextEncoder(tokenizer, splitsAtSpaces);
  }

  private constructor(
    private readonly tokenizer: Tokenizer,
    private readonly splitsAtSpaces: boolean,
  ) {
    const bare = this.tokenize('a');
    const wrapped = tokenizer.encode('a').ids;
    const start = wrapped.findIndex((id) => id === bare[0]);
    this.opening = wrapped.slice(0, start);
    this.closing = wrapped.slice(start + bare.length);
  }

  count(text: string): number {
    let count = 0;
    for (const piece of this.pieces(text)) count += this.idsOf(piece).length;
    return count;
  }

  /** The model's input: at most `maxTokens` of the text, between the special tokens. */
  encode(text: string, maxTokens: number): number[] {
    return [...this.opening, ...this.ids(text).slice(0, maxTokens), ...this.closing];
  }

  ids(text: string): number[] {
    return this.pieces(text).flatMap((piece) => this.idsOf(piece));
  }

  private pieces(text: string): string[] {
    // Not \s: the tokenizer deletes some of those characters, which joins the words on either side.
    return this.splitsAtSpaces ? text.split(/[ \t\r\n]+/) : [text];
  }

  private idsOf(piece: string): number[] {
    if (piece.length > LONGEST_REMEMBERED_WORD) return this.tokenize(piece);
    let ids = this.remembered.get(piece);
    if (!ids) {
      if (this.remembered.size >= MAX_REMEMBERED_WORDS) this.remembered.clear();
      ids = this.tokenize(piece);
      // A copy, because a slice of a string keeps the whole of that string in memory.
      this.remembered.set(structuredClone(piece), ids);
    }
    return ids;
  }

  private tokenize(text: string): number[] {
    return this.tokenizer.encode(text, { add_special_tokens: false }).ids;
  }
}
