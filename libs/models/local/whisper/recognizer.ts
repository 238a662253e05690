import { SAMPLE_RATE } from '../../../audio/pcm.js';
import { alignTokens, POSITION_SECONDS } from './alignment.js';
import { BeamSearch, type Draft, meanLogProbability } from './beam-search.js';
import type { Prediction } from './decoding.js';
import type { EncodedSound, WhisperNetwork } from './network.js';
import { likeliest, likeliestTokens, probabilityOf } from './probabilities.js';
import type { SpeechModel } from './speech-model.js';
import type { WhisperTokens } from './tokens.js';

export interface RecognitionRequest {
  /** At most 30 seconds. */
  window: Int16Array;
  /** Detected when absent. */
  language: string | undefined;
  vocabulary: readonly string[];
}

export interface Recognition {
  text: string;
  /** Where each token starts, in the text and in the window. */
  marks: { offset: number; seconds: number }[];
  language: string;
  /** False when the model fell into a loop or ran out of room, so that the text covers only part of the window. */
  complete: boolean;
  noSpeechProbability: number;
  meanLogProbability: number;
}

/** On FLEURS, four drafts gave a sixth fewer word errors than one. */
const BEAM_WIDTH = 4;

/** Runs Whisper on windows of speech. */
export class Recognizer {
  constructor(
    private readonly network: WhisperNetwork,
    private readonly tokens: WhisperTokens,
    private readonly model: SpeechModel,
  ) {}

  /** The probability of each language. */
  async identify(window: Int16Array): Promise<Record<string, number>> {
    return this.languagesOf(await this.open(await this.network.encode(window)));
  }

  async recognize(request: RecognitionRequest): Promise<Recognition> {
    const sound = await this.network.encode(request.window);
    const opening = await this.open(sound);
    const language = request.language ?? likeliest(this.languagesOf(opening)) ?? 'en';
    const draft = await this.search(sound, this.tokens.prompt(language, request.vocabulary));
    return {
      ...this.spell(draft, request.window),
      language,
      complete: draft.complete,
      noSpeechProbability: probabilityOf(this.tokens.noSpeech, opening.logits),
      meanLogProbability: meanLogProbability(draft),
    };
  }

  /** What follows the start token names the language, or says that there is no speech. No vocabulary sways it here. */
  private async open(sound: EncodedSound): Promise<Prediction> {
    const [opening] = await this.network.startDecoding(sound).feed([{ tokens: [this.tokens.start], parent: 0 }]);
    return opening!;
  }

  private async search(sound: EncodedSound, prompt: number[]): Promise<Draft> {
    const decoding = this.network.startDecoding(sound);
    const search = new BeamSearch({
      width: BEAM_WIDTH,
      endToken: this.tokens.end,
      suppressedTokens: this.model.suppressedTokens,
      maxTokens: this.model.maxTokens - prompt.length,
    });
    search.advance(await decoding.feed([{ tokens: prompt, parent: 0 }]));
    while (!search.done) {
      search.advance(
        await decoding.feed(search.drafts.map(({ tokens, parent }) => ({ tokens: tokens.slice(-1), parent }))),
      );
    }
    return search.best;
  }

  private spell({ tokens, attention }: Draft, window: Int16Array): Pick<Recognition, 'text' | 'marks'> {
    const starts = alignTokens(attention, Math.floor(window.length / SAMPLE_RATE / POSITION_SECONDS));
    const marks = tokens.map((_, index) => ({
      offset: this.tokens.decode(tokens.slice(0, index)).length,
      seconds: starts[index]! * POSITION_SECONDS,
    }));
    return { text: this.tokens.decode(tokens), marks };
  }

  private languagesOf({ logits }: Prediction): Record<string, number> {
    const languages = Object.entries(this.model.languageTokens);
    const scores = Float32Array.from(languages, ([, token]) => logits[token]!);
    return Object.fromEntries(
      likeliestTokens(scores).map(({ token, logProbability }) => [languages[token]![0], Math.exp(logProbability)]),
    );
  }
}
