import {
  bestPause,
  type Cut,
  cutAtPauses,
  type Frame,
  FRAME_SECONDS,
  samplesOf,
  type SpeechDetector,
} from '../../../audio/cuts.js';
import { timeSentences } from '../../../audio/sentence-times.js';
import type { Segment } from '../../../contracts/location.js';
import { mapInOrder } from '../../in-order.js';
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

const MAX_BATCH = 4;
const ALIGNMENT_TOLERANCE_SECONDS = 0.3;
/** A window that went wrong is tried again in halves, down to this length. */
const SHORTEST_RETRY_SECONDS = 6;
/** Whisper's authors' rule for text made up over other sound: likely not speech, and unsure of its words. */
const NO_SPEECH_PROBABILITY = 0.6;
const UNSURE_LOG_PROBABILITY = -1;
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
      // Twice the processes, so that each finds its next batch waiting.
      const results = mapInOrder(this.inBatches(cuts, job), 2 * this.pool.size, (batch) =>
        this.transcribeBatch(batch, job),
      );
      for await (const parts of results) {
        for (const part of parts) {
          signal?.throwIfAborted();
          yield part;
        }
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

  /** Batches start small, for early progress, and end small, so that every process is busy to the end. */
  private async *inBatches(cuts: AsyncIterable<Cut>, job: Job): AsyncGenerator<Cut[]> {
    let batch: Cut[] = [];
    let batches = 0;
    for await (const cut of cuts) {
      batch.push(cut);
      const windowsLeft = (job.durationSeconds - cut.until) / WINDOW_SECONDS;
      if (batch.length < Math.min(MAX_BATCH, batches + 1, windowsLeft / (2 * this.pool.size))) continue;
      yield batch;
      batch = [];
      batches++;
    }
    if (batch.length > 0) yield batch;
  }

  private async transcribeBatch(cuts: Cut[], job: Job): Promise<TranscribedPart[]> {
    const spoken = cuts.map(({ frames }) => frames).filter((frames) => frames.length > 0);
    const recognitions = await this.recognize(spoken, job);
    return Promise.all(
      cuts.map(async ({ frames, until }) => {
        const recognition = recognitions[spoken.indexOf(frames)];
        const segments = recognition ? await this.toSegments(frames, recognition, job) : [];
        return { segments, until, language: job.language ?? (segments.length > 0 ? recognition?.language : undefined) };
      }),
    );
  }

  private async recognize(windows: Frame[][], job: Job): Promise<Recognition[]> {
    if (windows.length === 0) return [];
    const request = { windows: windows.map(samplesOf), language: job.language, vocabulary: job.vocabulary ?? [] };
    const audioSeconds = windows.flat().length * FRAME_SECONDS;
    return metered({ provider: 'local', model: this.model.name, audioSeconds }, job, () =>
      this.pool.run(job.lane, 'recognize', request),
    );
  }

  private async toSegments(frames: Frame[], recognition: Recognition, job: Job): Promise<Segment[]> {
    const { text, marks, language, complete, noSpeechProbability, meanLogProbability } = recognition;
    if (noSpeechProbability > NO_SPEECH_PROBABILITY && meanLogProbability < UNSURE_LOG_PROBABILITY) return [];
    if (!complete && frames.length * FRAME_SECONDS > SHORTEST_RETRY_SECONDS)
      return this.retryInHalves(frames, { ...job, language });
    return timeSentences(frames, {
      text,
      secondsAt: (offset) => marks.findLast((mark) => mark.offset <= offset)?.seconds ?? 0,
      toleranceSeconds: ALIGNMENT_TOLERANCE_SECONDS,
    });
  }

  private async retryInHalves(frames: Frame[], job: Job): Promise<Segment[]> {
    const middle = bestPause(frames, frames.length * 0.3, frames.length * 0.7);
    const halves = [frames.slice(0, middle), frames.slice(middle)];
    const recognitions = await this.recognize(halves, job);
    return (await Promise.all(halves.map((half, index) => this.toSegments(half, recognitions[index]!, job)))).flat();
  }
}
