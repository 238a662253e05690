import { toFile } from 'openai';
import { type Cut, cutAtPauses, type Frame, FRAME_SECONDS, samplesOf, type SpeechDetector } from '../../audio/cuts.js';
import { timeSentences } from '../../audio/sentence-times.js';
import { toWav, WAV_BYTES_PER_SECOND, WAV_HEADER_BYTES } from '../../audio/wav.js';
import type { TranscribedPart, TranscribeOptions, Transcriber } from '../transcriber.js';
import { costOf, DEFAULT_TRANSCRIPTION_MODEL } from './catalogue.js';
import { complaintIn } from './failures.js';
import type { OpenAiService } from './service.js';
import { languageCode, timeReply, TranscriptionReply } from './transcription-reply.js';

export interface OpenAiTranscriberOptions {
  /** From `LocalModels.speechDetector()`. */
  detectSpeech: SpeechDetector;
  model?: string;
  /** The most that one request may hold. */
  maxBytes?: number;
  maxSeconds?: number;
}

const DEFAULT_MAX_BYTES = 25_000_000;
/** Far below what models take, so that progress is lively and an interruption wastes little. */
const DEFAULT_MAX_SECONDS = 180;
/** Without time stamps, a sentence's time is only as good as the cut that holds it is short. */
const CUT_SECONDS = 30;
/** About the 224 tokens that Whisper reads, in names, which take many. */
const MAX_PROMPT_CHARACTERS = 600;
const MODELS_WITHOUT_TIME_STAMPS = /^gpt-.*transcribe/;

/** Sends one request at a time, so that nothing is paid for that an interruption would lose. */
export class OpenAiTranscriber implements Transcriber {
  private readonly model: string;
  private readonly requestSeconds: number;
  private timeStamps: boolean;

  constructor(
    private readonly service: OpenAiService,
    private readonly options: OpenAiTranscriberOptions,
  ) {
    const { maxBytes = DEFAULT_MAX_BYTES, maxSeconds = DEFAULT_MAX_SECONDS } = options;
    this.model = options.model ?? DEFAULT_TRANSCRIPTION_MODEL;
    this.requestSeconds = Math.min(maxSeconds, (maxBytes - WAV_HEADER_BYTES) / WAV_BYTES_PER_SECOND);
    this.timeStamps = !MODELS_WITHOUT_TIME_STAMPS.test(this.model);
  }

  async *transcribe(path: string, options: TranscribeOptions): AsyncGenerator<TranscribedPart> {
    const { resumeFrom, signal } = options;
    const maxSeconds = Math.min(CUT_SECONDS, this.requestSeconds);
    let group: Cut[] = [];
    for await (const cut of cutAtPauses(path, {
      detectSpeech: this.options.detectSpeech,
      maxSeconds,
      resumeFrom,
      signal,
    })) {
      if (framesOf([...group, cut]).length * FRAME_SECONDS > this.requestSeconds) {
        yield* this.transcribeGroup(group, options);
        group = [];
      }
      group.push(cut);
      if (!this.timeStamps || framesOf(group).length === 0) {
        yield* this.transcribeGroup(group, options);
        group = [];
      }
    }
    yield* this.transcribeGroup(group, options);
  }

  shutdownDate(): Promise<string | undefined> {
    return this.service.shutdownDate(this.model);
  }

  /** In one request if the model gives time stamps, and otherwise cut by cut. */
  private async *transcribeGroup(cuts: Cut[], options: TranscribeOptions): AsyncGenerator<TranscribedPart> {
    const last = cuts.at(-1);
    if (!last) return;
    if (this.timeStamps) {
      try {
        yield await this.transcribeCut({ frames: framesOf(cuts), until: last.until }, true, options);
        return;
      } catch (error) {
        if (!/verbose_json|response_format|timestamp_granularities/.test(complaintIn(error) ?? '')) throw error;
        this.timeStamps = false;
      }
    }
    for (const cut of cuts) yield await this.transcribeCut(cut, false, options);
  }

  private async transcribeCut(
    { frames, until }: Cut,
    timeStamps: boolean,
    options: TranscribeOptions,
  ): Promise<TranscribedPart> {
    if (frames.length === 0) return { segments: [], until, language: options.language };
    const reply = await this.request(frames, timeStamps, options);
    // A server that ignores the format is found out by its reply.
    if (reply.text.trim() && !reply.segments) this.timeStamps = false;
    return {
      segments: timeSentences(frames, timeReply(reply, frames)),
      until,
      language: options.language ?? languageCode(reply.language),
    };
  }

  private async request(frames: Frame[], timeStamps: boolean, options: TranscribeOptions): Promise<TranscriptionReply> {
    const { model } = this;
    const prompt = model.includes('diarize') ? undefined : vocabularyPrompt(options.vocabulary ?? []);
    const request = {
      model,
      file: await toFile(toWav(samplesOf(frames)), 'speech.wav', { type: 'audio/wav' }),
      response_format: timeStamps ? ('verbose_json' as const) : ('json' as const),
      ...(options.language && { language: options.language }),
      ...(prompt && { prompt }),
    };
    return this.service.call(model, options, async ({ client, signal, usage }) => {
      const reply = TranscriptionReply.parse(await client.audio.transcriptions.create(request, { signal }));
      usage.audioSeconds = reply.usage?.seconds ?? frames.length * FRAME_SECONDS;
      usage.inputTokens = reply.usage?.input_tokens;
      usage.outputTokens = reply.usage?.output_tokens;
      usage.costUsd = costOf(usage);
      return reply;
    });
  }
}

function framesOf(cuts: Cut[]): Frame[] {
  return cuts.flatMap(({ frames }) => frames);
}

function vocabularyPrompt(vocabulary: readonly string[]): string | undefined {
  let prompt = '';
  for (const term of vocabulary.map((text) => text.trim()).filter(Boolean)) {
    if (prompt.length + term.length <= MAX_PROMPT_CHARACTERS) prompt += prompt ? `, ${term}` : term;
  }
  return prompt ? `${prompt}.` : undefined;
}
