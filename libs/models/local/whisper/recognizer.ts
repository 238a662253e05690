import { SAMPLE_RATE } from '../../../audio/pcm.js';
import type { Tensor } from '../runtime.js';
import { alignTokens, POSITION_SECONDS } from './alignment.js';
import { lengthBeforeLoop } from './loops.js';
import type { Prediction, WhisperNetwork } from './network.js';
import type { SpeechModel } from './speech-model.js';
import type { WhisperTokens } from './tokens.js';

export interface RecognitionRequest {
  /** Each at most 30 seconds. */
  windows: Int16Array[];
  /** Detected in each window when absent. */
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

interface Draft {
  tokens: number[];
  attention: Float32Array[];
  logProbability: number;
  complete: boolean;
}

/** Runs Whisper on windows of speech, taking the likeliest token at each step. */
export class Recognizer {
  constructor(
    private readonly network: WhisperNetwork,
    private readonly tokens: WhisperTokens,
    private readonly model: SpeechModel,
  ) {}

  /** The probability of each language. */
  async identify(window: Int16Array): Promise<Record<string, number>> {
    const batch = await this.network.startBatch([await this.network.encode(window)]);
    const [prediction] = await batch.feed([[this.tokens.start]]);
    return this.languagesOf(prediction!);
  }

  async recognize({ windows, language, vocabulary }: RecognitionRequest): Promise<Recognition[]> {
    const encoded: Tensor[] = [];
    for (const window of windows) encoded.push(await this.network.encode(window));
    const batch = await this.network.startBatch(encoded);

    // The language and the lack of speech are read with no vocabulary in front, which would sway both.
    const openings = await batch.feed(windows.map(() => [this.tokens.start]));
    const languages = openings.map((opening) => language ?? likeliest(this.languagesOf(opening)) ?? 'en');
    const prompts = languages.map((code) => [
      ...this.tokens.context(vocabulary),
      this.tokens.start,
      ...this.tokens.task(code),
    ]);
    batch.forgetText();

    const drafts = windows.map((): Draft => ({ tokens: [], attention: [], logProbability: 0, complete: false }));
    const room = this.model.maxTokens - (prompts[0]?.length ?? 0);
    const rows = [...drafts];
    for (let inputs = prompts; rows.length > 0; inputs = rows.map(({ tokens }) => tokens.slice(-1))) {
      const predictions = await batch.feed(inputs);
      for (let row = rows.length - 1; row >= 0; row--) {
        if (this.extend(rows[row]!, predictions[row]!, room)) continue;
        batch.remove(row);
        rows[row] = rows.at(-1)!;
        rows.pop();
      }
    }
    return drafts.map((draft, index) => ({
      ...this.spell(draft, windows[index]!),
      language: languages[index]!,
      complete: draft.complete,
      noSpeechProbability: Math.exp(logSoftmax(openings[index]!.logits, this.tokens.noSpeech)),
      meanLogProbability: draft.logProbability / (draft.tokens.length + 1),
    }));
  }

  /** Adds the next token, and says whether the draft goes on. */
  private extend(draft: Draft, { logits, alignment }: Prediction, room: number): boolean {
    const allowed = logits.subarray(0, this.tokens.end + 1);
    for (const token of this.model.suppressedTokens) if (token < this.tokens.end) allowed[token] = -Infinity;
    if (draft.tokens.length === 0) allowed[this.tokens.end] = -Infinity;
    const token = indexOfLargest(allowed);
    draft.logProbability += logSoftmax(allowed, token);
    draft.attention.push(alignment);
    draft.complete = token === this.tokens.end;
    if (draft.complete) return false;
    draft.tokens.push(token);
    const beforeLoop = lengthBeforeLoop(draft.tokens);
    if (beforeLoop === undefined) return draft.tokens.length < room;
    draft.tokens.length = beforeLoop;
    return false;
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
    return Object.fromEntries(languages.map(([code], index) => [code, Math.exp(logSoftmax(scores, index))]));
  }
}

export function likeliest(probabilities: Record<string, number>): string | undefined {
  return Object.entries(probabilities).sort(([, a], [, b]) => b - a)[0]?.[0];
}

function indexOfLargest(values: Float32Array): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index]! > values[best]!) best = index;
  return best;
}

/** Logits this far below the largest add nothing to the sum, and are nearly all of them. */
const NEGLIGIBLE_LOGIT = -15;

function logSoftmax(logits: Float32Array, index: number): number {
  const largest = logits[indexOfLargest(logits)]!;
  let sum = 0;
  for (let other = 0; other < logits.length; other++) {
    const logit = logits[other]! - largest;
    if (logit > NEGLIGIBLE_LOGIT) sum += Math.exp(logit);
  }
  return logits[index]! - largest - Math.log(sum);
}
