import type { Tokenizer } from '../tokenizer.js';
import type { SpeechModel } from './speech-model.js';

/** A longer vocabulary would crowd out the transcript, which shares the decoder's 448 positions with it. */
const MAX_VOCABULARY_TOKENS = 160;

/** Whisper's special tokens and the prompts that are made of them. */
export class WhisperTokens {
  readonly start: number;
  /** Every token from this one up is special. */
  readonly end: number;
  readonly noSpeech: number;

  constructor(
    private readonly tokenizer: Tokenizer,
    private readonly model: SpeechModel,
  ) {
    this.start = this.special('startoftranscript');
    this.end = this.special('endoftext');
    // Its name differs between versions of the model, but not its place.
    this.noSpeech = this.special('notimestamps') - 1;
  }

  prompt(language: string, vocabulary: readonly string[]): number[] {
    const languageToken = this.model.languageTokens[language];
    const task = languageToken === undefined ? [] : [languageToken, this.special('transcribe')];
    return [...this.context(vocabulary), this.start, ...task, this.special('notimestamps')];
  }

  /** The vocabulary, as if it had just been said. */
  private context(vocabulary: readonly string[]): number[] {
    const tokens: number[] = [];
    for (const term of vocabulary.map((text) => text.trim()).filter(Boolean)) {
      const ids = this.encode(`${tokens.length > 0 ? ',' : ''} ${term}`);
      if (tokens.length + ids.length <= MAX_VOCABULARY_TOKENS) tokens.push(...ids);
    }
    return tokens.length > 0 ? [this.special('startofprev'), ...tokens, ...this.encode('.')] : [];
  }

  decode(tokens: number[]): string {
    return tokens.length > 0 ? this.tokenizer.decode(tokens, { clean_up_tokenization_spaces: false }) : '';
  }

  private encode(text: string): number[] {
    return this.tokenizer.encode(text, { add_special_tokens: false }).ids.filter((id) => id < this.end);
  }

  private special(name: string): number {
    const id = this.tokenizer.token_to_id(`<|${name}|>`);
    if (id === undefined)
      throw new Error(`The tokenizer in ${this.model.folder} is not Whisper's: it has no <|${name}|>.`);
    return id;
  }
}
