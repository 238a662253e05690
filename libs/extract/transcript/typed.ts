import type { Segment } from '../../contracts/location.js';
import type { Extraction } from '../extraction.js';
import { CLOCK, parseClock } from './clock.js';
import { isSpeakerName, MAX_NAME_LENGTH, splitLabel } from './speaker-name.js';
import { asEpisode, fillTimes } from './timing.js';

interface Line {
  speaker?: string;
  start?: number;
  text: string;
}

const RANGE = String.raw`(${CLOCK})(?: ?(?:-->|[-–]) ?${CLOCK})?`;
const BRACKETED_STAMP = new RegExp(String.raw`^[[(]${RANGE}[\])]:?\s*(?:[-–] )?`);
const BARE_STAMP = new RegExp(String.raw`^${RANGE}(?:\s+(?:[-–] )?|$)`);
const NAME_THEN_STAMP = new RegExp(
  String.raw`^([^:]{1,${MAX_NAME_LENGTH}}?)(?: ?[[(]${RANGE}[\])](?::\s*|$)|\s+(?:[-–|•] )?(${CLOCK})(?::\s+|:?$))`,
);

/** Most of a transcript comes after its first turn, and a turn is seldom longer than a page. */
const MAX_PREAMBLE_SHARE = 0.3;
const MAX_MEAN_TURN_LENGTH = 4000;
const MIN_STAMPS_WITHOUT_SPEAKERS = 5;

function takeStamp(text: string, ...patterns: RegExp[]): Line {
  const [matched, clock] = patterns.map((pattern) => pattern.exec(text)).find(Boolean) ?? [];
  return matched && clock ? { start: parseClock(clock), text: text.slice(matched.length) } : { text };
}

function parseLine(raw: string, isName: (label: string) => boolean): Line {
  const line = takeStamp(raw, BRACKETED_STAMP, BARE_STAMP);
  const [matched, name, bracketed, bare] = NAME_THEN_STAMP.exec(line.text) ?? [];
  if (matched && name && isName(name.trim())) {
    return { speaker: name.trim(), start: parseClock(bracketed ?? bare ?? ''), text: line.text.slice(matched.length) };
  }
  const labelled = splitLabel(line.text);
  if (labelled && isName(labelled.label)) {
    const spoken = takeStamp(labelled.text, BRACKETED_STAMP, ...(/^[\d:.,]+$/.test(labelled.text) ? [BARE_STAMP] : []));
    return { speaker: labelled.label, start: line.start ?? spoken.start, text: spoken.text };
  }
  // "10:30 is too early" opens with a time of day, not with a stamp.
  return BARE_STAMP.test(raw) && /^\d{1,2}:\d\d \p{Ll}/u.test(raw) ? { text: raw } : line;
}

/** Names in lower case, such as chat handles, count once they have opened several lines of whole sentences. */
function nameTest(lines: string[]): (label: string) => boolean {
  const counts = new Map<string, number>();
  for (const line of lines) {
    const { label, text } = splitLabel(takeStamp(line, BRACKETED_STAMP, BARE_STAMP).text) ?? {};
    if (label && /[.?!]$/.test(text ?? '')) counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  const usual = Math.max(3, lines.length / 20);
  return (label) => isSpeakerName(label) || ((counts.get(label) ?? 0) >= usual && isSpeakerName(label.toUpperCase()));
}

function lengthOf(lines: Line[]): number {
  return lines.reduce((sum, { text }) => sum + text.length, 0);
}

/** Forms and settings repeat their labels too, but their values are a word or two and not sentences. */
function readsAsSpeech(lines: Line[]): boolean {
  const texts = lines.map(({ text }) => text).filter(Boolean);
  const sentences = texts.filter((text) => /[.?!…。？！]["”']?$/.test(text) || text.split(' ', 5).length === 5);
  return sentences.length >= texts.length / 2;
}

function isLoneStamp(line: Line | undefined): boolean {
  return line?.start !== undefined && !line.text;
}

function isConversation(lines: Line[]): boolean {
  const turns = lines.filter((line) => line.speaker);
  const speakers = new Set(turns.map((turn) => turn.speaker));
  const isStamped = lines.every(
    (line, index) => !line.speaker || line.start !== undefined || isLoneStamp(lines[index - 1]),
  );
  if (turns.length < 2 || (!isStamped && (speakers.size < 2 || turns.length < speakers.size * 1.3))) return false;

  const first = lines.findIndex((line) => line.speaker);
  const [preamble, body] = [lengthOf(lines.slice(0, first)), lengthOf(lines.slice(first))];
  if (preamble > Math.max(200, (preamble + body) * MAX_PREAMBLE_SHARE)) return false;
  const openings = lines.flatMap((line, index) =>
    line.speaker ? [line.text ? line : (lines[index + 1] ?? line)] : [],
  );
  return isStamped
    ? readsAsSpeech(lines.slice(first))
    : body / turns.length <= MAX_MEAN_TURN_LENGTH && readsAsSpeech(openings);
}

/** A monologue with a rising stamp on most lines, from near zero, as video sites give it. An agenda starts later. */
function isStampedMonologue(lines: Line[]): boolean {
  const stamps = lines.flatMap(({ start }) => start ?? []);
  if (stamps.length < Math.max(MIN_STAMPS_WITHOUT_SPEAKERS, lines.length / 4)) return false;
  return (stamps[0] ?? 0) < 60 && stamps.every((stamp, index) => stamp >= (stamps[index - 1] ?? 0));
}

function toTurns(paragraphs: { source: Segment; lines: Line[] }[]): Segment[] {
  const segments: Segment[] = [];
  let speaker: string | undefined;
  let start: number | undefined;
  for (const { source, lines } of paragraphs) {
    let open: Segment | undefined;
    const isHeading = source.text === source.section;
    for (const line of lines) {
      if (line.speaker || line.start !== undefined) open = undefined;
      speaker = line.speaker ?? speaker;
      start = line.start ?? start;
      if (!line.text) continue;
      if (open) open.text += ` ${line.text}`;
      else {
        open = { ...source, text: line.text, speaker: isHeading ? undefined : speaker, start };
        segments.push(open);
      }
      start = undefined;
    }
  }
  return segments;
}

/** Reads paragraphs typed as `Speaker: text`, with or without time stamps. Undefined if they are not a transcript. */
export function readTypedTranscript(paragraphs: Segment[]): Extraction | undefined {
  const linesOf = ({ text }: Segment): string[] => text.split('\n').map((line) => line.trim());
  const isName = nameTest(paragraphs.flatMap(linesOf));
  const parsed = paragraphs.map((source) => ({ source, lines: linesOf(source).map((raw) => parseLine(raw, isName)) }));
  const lines = parsed.flatMap((paragraph) => paragraph.lines);
  return isConversation(lines) || isStampedMonologue(lines) ? asEpisode(fillTimes(toTurns(parsed))) : undefined;
}
