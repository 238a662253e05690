import {
  bestPause,
  type Cut,
  cutAtPauses,
  type Frame,
  FRAME_SECONDS,
  holdsSpeech,
  samplesOf,
  SPEECH_THRESHOLD,
  type SpeechDetector,
} from '../../../audio/cuts.js';
import { timeSentences } from '../../../audio/sentence-times.js';
import type { Segment } from '../../../contracts/location.js';
import { mapInOrder } from '../../in-order.js';
import { isInvented } from '../../invented-text.js';
import { metered } from '../../metered.js';
import type { TranscribedPart, TranscribeOptions, Transcriber } from '../../transcriber.js';
import type { Lane, ModelPool } from '../model-pool.js';
import { detectLanguage } from './detect-language.js';
import { WINDOW_SECONDS } from './mel.js';
import type { Recognition } from './recognizer.js';
import type { SpeechModel } from './speech-model.js';
import type { WhisperProcess } from './whisper-process.js';

interface Job extends TranscribeOptions {
  lane: Lane;
}

const ALIGNMENT_TOLERANCE_SECONDS = 0.3;
/** A window that went wrong is tried again in halves, down to this length. */
const SHORTEST_RETRY_SECONDS = 6;
/** More speech than this after the last token is more than the end of a word. */
const MAX_UNWRITTEN_SECONDS = 2;
/** Whisper has one Norwegian. */
const LANGUAGE_ALIASES: Record<string, string> = { nb: 'no' };

export class LocalTranscriber implements Transcriber {
  constructor(
    private readonly model: SpeechModel,
    private readonly pool: ModelPool<WhisperProcess>,
    private readonly detectSpeech: SpeechDetector,
  ) {}

  async *transcribe(path: string, options: TranscribeOptions): AsyncGenerator<TranscribedPart> {
    const lane = this.pool.openLane(options.signal);
    try {
      const job = { ...options, lane, language: await this.chooseLanguage(path, options, lane) };
      const { resumeFrom, signal } = options;
      const cuts = cutAtPauses(path, {
        detectSpeech: this.detectSpeech,
        maxSeconds: WINDOW_SECONDS,
        resumeFrom,
        signal,
      });
      // Twice the processes, so that each finds its next window waiting.
      for await (const part of mapInOrder(cuts, 2 * this.pool.size, (cut) => this.transcribeCut(cut, job))) {
        signal?.throwIfAborted();
        yield part;
      }
    } finally {
      lane.close();
    }
  }

  private async chooseLanguage(path: string, options: TranscribeOptions, lane: Lane): Promise<string | undefined> {
    const { languageTokens } = this.model;
    if (Object.keys(languageTokens).length === 0) return 'en';
    const stated = options.language && (LANGUAGE_ALIASES[options.language] ?? options.language);
    if (stated && Object.hasOwn(languageTokens, stated)) return stated;
    // A single window's language is read as it is transcribed.
    if (options.durationSeconds <= WINDOW_SECONDS) return undefined;
    return detectLanguage(path, options.durationSeconds, {
      detectSpeech: this.detectSpeech,
      identify: (window) => this.pool.run(lane, 'identify', window),
      signal: options.signal,
    });
  }

  private async transcribeCut({ frames, until }: Cut, job: Job): Promise<TranscribedPart> {
    if (frames.length === 0) return { segments: [], until, language: job.language };
    const recognition = await this.recognize(frames, job);
    const segments = await this.toSegments(frames, recognition, job);
    return { segments, until, language: segments.length > 0 ? recognition.language : job.language };
  }

  private recognize(frames: Frame[], job: Job): Promise<Recognition> {
    const request = { window: samplesOf(frames), language: job.language, vocabulary: job.vocabulary ?? [] };
    const usage = { provider: 'local', model: this.model.name, audioSeconds: frames.length * FRAME_SECONDS } as const;
    return metered(usage, job, () => this.pool.run(job.lane, 'recognize', request));
  }

  private async toSegments(frames: Frame[], recognition: Recognition, job: Job): Promise<Segment[]> {
    const { text, marks, language, complete, noSpeechProbability, meanLogProbability } = recognition;
    if (isInvented(noSpeechProbability, meanLogProbability)) return [];
    const wentWrong = !complete || stopsShort(frames, marks);
    if (wentWrong && frames.length * FRAME_SECONDS > SHORTEST_RETRY_SECONDS) {
      return this.retryInHalves(frames, { ...job, language });
    }
    return timeSentences(frames, {
      text,
      secondsAt: (offset) => marks.findLast((mark) => mark.offset <= offset)?.seconds ?? 0,
      toleranceSeconds: ALIGNMENT_TOLERANCE_SECONDS,
    });
  }

  private async retryInHalves(frames: Frame[], job: Job): Promise<Segment[]> {
    const middle = bestPause(frames, frames.length * 0.3, frames.length * 0.7);
    const segments: Segment[] = [];
    for (const half of [frames.slice(0, middle), frames.slice(middle)].filter(holdsSpeech)) {
      segments.push(...(await this.toSegments(half, await this.recognize(half, job), job)));
    }
    return segments;
  }
}

/** Whisper sometimes ends its text while people are still speaking. */
function stopsShort(frames: Frame[], marks: Recognition['marks']): boolean {
  const rest = frames.slice(Math.floor((marks.at(-1)?.seconds ?? 0) / FRAME_SECONDS));
  return rest.filter(({ speech }) => speech >= SPEECH_THRESHOLD).length * FRAME_SECONDS > MAX_UNWRITTEN_SECONDS;
}
