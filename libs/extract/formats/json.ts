// Podcasting 2.0 transcripts. Whisper's output and Earmark's own export differ only in their fields' names.
import { z } from 'zod';
import { ItemFailure } from '../../contracts/item-failure.js';
import type { Segment } from '../../contracts/location.js';
import { normaliseLabel } from '../../text/normalise.js';
import type { Extractor } from '../extraction.js';
import { parseJson } from '../parse-json.js';
import { readText } from '../read-text.js';
import { JsonTime } from '../transcript/json-time.js';
import { asEpisode, fillTimes } from '../transcript/timing.js';
import { lineJoint } from '../unwrap.js';

const Words = z
  .union([z.string(), z.number().transform(String)])
  .optional()
  .catch(undefined);
const Entry = z.object({
  speaker: Words,
  body: Words,
  text: Words,
  startTime: JsonTime,
  start: JsonTime,
  endTime: JsonTime,
  end: JsonTime,
});
const Entries = z
  .array(Entry)
  .refine((entries) => entries.length === 0 || entries.some((entry) => entry.body ?? entry.text));
const Transcript = z.union([z.object({ segments: Entries }).transform(({ segments }) => segments), Entries]);

// Where single words have no punctuation to end a sentence, a pause or sheer length does.
const SENTENCE_PAUSE_SECONDS = 1.5;
const MAX_SENTENCE_SECONDS = 20;

function continues(sentence: Segment, word: Segment): boolean {
  if (word.speaker !== sentence.speaker || /(?<!\b(?:Mr|Mrs|Ms|Dr|St))[.?!。？！]["”]?$/.test(sentence.text))
    return false;
  const at = word.start ?? 0;
  return at - (sentence.end ?? at) < SENTENCE_PAUSE_SECONDS && at - (sentence.start ?? at) < MAX_SENTENCE_SECONDS;
}

function toSentences(words: Segment[]): Segment[] {
  const sentences: Segment[] = [];
  for (const word of words) {
    const open = sentences.at(-1);
    const isPunctuation = /^[.,?!;:]+$/.test(word.text);
    if (open && (isPunctuation || continues(open, word))) {
      open.text += (isPunctuation ? '' : lineJoint(open.text, word.text)) + word.text;
      open.start ??= word.start;
      open.end = word.end ?? open.end;
    } else sentences.push({ ...word });
  }
  return sentences;
}

function toSegments(entries: z.infer<typeof Entries>): Segment[] {
  let speaker: string | undefined;
  return entries.flatMap((entry) => {
    // Some publishers name a speaker only when it changes.
    speaker = normaliseLabel(entry.speaker) ?? speaker;
    const text = (entry.body ?? entry.text ?? '').trim();
    return text ? [{ text, speaker, start: entry.startTime ?? entry.start, end: entry.endTime ?? entry.end }] : [];
  });
}

export const extract: Extractor = async (path) => {
  const json = parseJson(await readText(path));
  const transcript = Transcript.safeParse(json);
  if (!transcript.success) {
    const what = Object.hasOwn(Object(json) as object, 'chapters') ? 'lists chapters, and is' : 'is';
    const needs = 'A transcript has "segments", each with a "body" and a "startTime".';
    throw new ItemFailure('unsupported_format', `This JSON file ${what} not a transcript. ${needs}`);
  }
  const parts = toSegments(transcript.data);
  const isWordByWord = parts.filter(({ text }) => !text.includes(' ') && text.length < 20).length > parts.length * 0.8;
  const segments = isWordByWord ? toSentences(parts) : parts;
  return asEpisode(segments.every(({ end }) => end !== undefined) ? segments : fillTimes(segments));
};
