import { z } from 'zod';
import { type Frame, FRAME_SECONDS, SPEECH_THRESHOLD } from '../../audio/cuts.js';
import type { TimedText } from '../../audio/sentence-times.js';
import { isInvented } from '../invented-text.js';

export const TranscriptionReply = z.object({
  text: z.string(),
  language: z.string().nullish(),
  segments: z
    .array(
      z.object({
        text: z.string(),
        start: z.number(),
        end: z.number(),
        no_speech_prob: z.number().nullish(),
        avg_logprob: z.number().nullish(),
      }),
    )
    .nullish(),
  usage: z
    .object({
      seconds: z.number().optional(),
      input_tokens: z.number().optional(),
      output_tokens: z.number().optional(),
    })
    .optional()
    .catch(undefined),
});
export type TranscriptionReply = z.infer<typeof TranscriptionReply>;

const TOLERANCE_SECONDS = { stamped: 0.6, estimated: 1.2 };

/** Times the text by the service's time stamps, or without any by spreading it evenly over the speech in `frames`. */
export function timeReply(reply: TranscriptionReply, frames: readonly Frame[]): TimedText {
  if (reply.segments?.length) return fromStamps(reply.segments);
  const spoken = frames.flatMap(({ speech }, index) => (speech >= SPEECH_THRESHOLD ? [index] : []));
  return {
    text: reply.text,
    secondsAt: (offset) => (spoken[Math.floor((offset / reply.text.length) * spoken.length)] ?? 0) * FRAME_SECONDS,
    toleranceSeconds: TOLERANCE_SECONDS.estimated,
  };
}

function fromStamps(segments: NonNullable<TranscriptionReply['segments']>): TimedText {
  let text = '';
  const spans = segments
    .filter((segment) => !isInvented(segment.no_speech_prob ?? 0, segment.avg_logprob ?? 0))
    .map(({ text: said, start, end }) => {
      // Some servers trim each segment. Scripts that are written without spaces get none.
      if (/[!-\u052f]$/.test(text) && /^\S/.test(said)) text += ' ';
      const from = text.length + said.length - said.trimStart().length;
      text += said;
      return { from, to: text.length, start, end };
    });
  return {
    text,
    secondsAt(offset) {
      const span = spans.find(({ to }) => offset < to);
      return span ? span.start + ((span.end - span.start) * (offset - span.from)) / (span.to - span.from) : 0;
    },
    toleranceSeconds: TOLERANCE_SECONDS.stamped,
  };
}

let codesByName: Map<string, string> | undefined;

/** OpenAI writes `english` where other servers write `en`. */
export function languageCode(language: string | null | undefined): string | undefined {
  const name = language?.toLowerCase() ?? '';
  return /^([a-z]{2})(-|$)/.exec(name)?.[1] ?? (codesByName ??= listLanguages()).get(name);
}

function listLanguages(): Map<string, string> {
  const names = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  const letters = 'abcdefghijklmnopqrstuvwxyz'.split('');
  const codes = letters.flatMap((first) => letters.map((second) => first + second));
  // Leaves out withdrawn codes, such as `iw` for Hebrew.
  const current = codes.filter((code) => Intl.getCanonicalLocales(code)[0] === code && names.of(code));
  const spelledOtherwise = { bengali: 'bn', tagalog: 'tl', myanmar: 'my', nynorsk: 'nn' };
  return new Map([
    ...current.map((code) => [names.of(code)!.toLowerCase(), code] as const),
    ...Object.entries(spelledOtherwise),
  ]);
}
