// WebVTT and SRT share one lenient reader, because real files mix the two: commas in one, voices in the other.
import { decodeHTMLStrict } from 'entities';
import { ItemFailure } from '../../contracts/item-failure.js';
import type { Segment } from '../../contracts/location.js';
import type { Extractor } from '../extraction.js';
import { readText } from '../read-text.js';
import { CLOCK, parseClock } from '../transcript/clock.js';
import { isSpeakerName, splitLabel } from '../transcript/speaker-name.js';
import { asEpisode, spreadOver } from '../transcript/timing.js';
import { joinLines } from '../unwrap.js';

interface Cue {
  start: number;
  end: number;
  lines: string[];
}

const TIMING = new RegExp(String.raw`^(${CLOCK})\s*(?:-{1,2}|[–—])>\s*(${CLOCK})`);
const BROKEN_TIMING = /^\d\S*\s*-->/;
const VOICE = /<v(?:\.[^\s>]*)?\s+([^>]{1,200})>/;
const MARKUP = /<\/?(?:[biucv]|font|lang|ruby)(?:[.\s][^<>]*)?>|<rt>[^<]*(?:<\/rt>)?|<[\d:.]+>|\{\\[^{}]*\}/gi;

function parseCues(text: string): { cues: Cue[]; untimed: number } {
  const lines = text.split('\n').map((line) => line.trim());
  const isTiming = (line = ''): boolean => TIMING.test(line) || BROKEN_TIMING.test(line);
  const cues: Cue[] = [];
  let untimed = 0;
  let isInNote = false;
  for (const [index, line] of lines.entries()) {
    const opensBlock = !lines[index - 1];
    if (isTiming(line)) {
      const [, start, end] = TIMING.exec(line) ?? [];
      const lastEnd = cues.at(-1)?.end ?? 0;
      if (!start) untimed += 1;
      cues.push({ start: start ? parseClock(start) : lastEnd, end: end ? parseClock(end) : lastEnd, lines: [] });
      isInNote = false;
    } else if (line) {
      if (opensBlock) isInNote = /^(NOTE|STYLE|REGION|WEBVTT)(\s|$)/.test(line);
      const isNumber = /^\d+$/.test(line);
      const next = lines[index + 1] || (isNumber && cues.at(-1)?.lines.length ? lines[index + 2] : '');
      const isIdentifier = isTiming(next) && (isNumber || (opensBlock && cues.at(-1)?.lines.length !== 0));
      if (!isInNote && !isIdentifier) cues.at(-1)?.lines.push(line);
    }
  }
  return { cues: cues.toSorted((a, b) => a.start - b.start), untimed };
}

function plain(line: string): string {
  return decodeHTMLStrict(line.replace(MARKUP, '')).trim();
}

function repeatedLines(previous: string[], current: string[]): number {
  for (let count = Math.min(previous.length, current.length); count > 0; count -= 1) {
    if (previous.slice(-count).every((line, index) => plain(line) === plain(current[index] ?? ''))) return count;
  }
  return 0;
}

/** Automatic captions scroll: each cue shows the last one's line again. Someone saying "No." twice does not count. */
function withoutRolling(cues: Cue[]): Cue[] {
  const repeats = cues.map((cue, index) => repeatedLines(cues[index - 1]?.lines ?? [], cue.lines));
  const scrolls = cues.filter((cue, index) => repeats[index] && cue.lines.length > (repeats[index] ?? 0));
  if (scrolls.length < cues.length / 4) return cues;
  return cues.map((cue, index) => ({ ...cue, lines: cue.lines.slice(repeats[index]) }));
}

/** The `Name:` labels that mark speakers. One that appears once, mid-sentence, is just a word before a colon. */
function speakerLabels(cues: Cue[]): Set<string> {
  const [seen, speakers] = [new Set<string>(), new Set<string>()];
  let previous = '';
  for (const line of cues.flatMap((cue) => cue.lines).map(plain)) {
    const label = splitLabel(line.replace(/^(?:>>|-)\s*/, ''))?.label;
    if (label && isSpeakerName(label)) {
      if (seen.has(label) || !/[\p{L},]$/u.test(previous)) speakers.add(label);
      seen.add(label);
    }
    previous = line;
  }
  return speakers;
}

function toSegments(cues: Cue[]): Segment[] {
  const hasVoices = cues.some((cue) => cue.lines.some((line) => VOICE.test(line)));
  const labels = hasVoices ? new Set<string>() : speakerLabels(cues);
  let speaker: string | undefined;
  return cues.flatMap((cue) => {
    const turns: { speaker?: string; lines: string[] }[] = [];
    for (const part of cue.lines.flatMap((line) => line.split(/(?=<v[\s.])/))) {
      let text = plain(part);
      // Broadcast captions mark a new, unnamed speaker with ">>".
      if (text.startsWith('>>')) [speaker, text] = [undefined, text.replace(/^>+\s*/, '')];
      const labelled = splitLabel(text.replace(/^-\s*/, ''));
      const voice = VOICE.exec(part)?.[1];
      if (voice) speaker = decodeHTMLStrict(voice);
      else if (labelled && labels.has(labelled.label)) [speaker, text] = [labelled.label, labelled.text];
      if (turns.length === 0 || turns.at(-1)?.speaker !== speaker) turns.push({ speaker, lines: [] });
      if (text) turns.at(-1)?.lines.push(text);
    }
    const segments = turns.map((turn) => ({ speaker: turn.speaker, text: joinLines(turn.lines) }));
    return spreadOver(segments, cue.start, Math.max(cue.start, cue.end));
  });
}

export const extract: Extractor = async (path) => {
  const { cues, untimed } = parseCues(await readText(path));
  if (cues.length === 0) throw new ItemFailure('no_text', 'This caption file holds no cues.');
  const warning = `The times of ${untimed} of the captions could not be read. They follow the caption before them.`;
  return asEpisode(toSegments(withoutRolling(cues)), untimed > 0 ? [warning] : []);
};
