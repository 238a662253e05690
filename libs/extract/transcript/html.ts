import type { ParentNode } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import type { Segment } from '../../contracts/location.js';
import type { Extraction } from '../extraction.js';
import { textOf } from '../html/tree.js';
import { CLOCK, parseClock } from './clock.js';
import { asEpisode, fillTimes } from './timing.js';

const ONLY_CLOCK = new RegExp(`^${CLOCK}$`);

/** Reads the Podcasting 2.0 form: `<cite>`, `<time>` and `<p>` for each turn. Undefined for any other page. */
export function readHtmlTranscript(page: ParentNode): Extraction | undefined {
  const segments: Segment[] = [];
  let speaker: string | undefined;
  let start: number | undefined;
  let [markedTurns, isMarked] = [0, false];
  for (const element of DomUtils.findAll(({ name }) => ['cite', 'time', 'p'].includes(name), page.children)) {
    const text = textOf(element);
    const isInParagraph = element.parent !== null && 'name' in element.parent && element.parent.name === 'p';
    if (element.name === 'p') {
      segments.push({ text, speaker, start });
      markedTurns += Number(isMarked);
      [start, isMarked] = [undefined, false];
    } else if (element.name === 'cite' && !isInParagraph) {
      [speaker, isMarked] = [text.replace(/:$/, ''), text.endsWith(':')];
    } else if (ONLY_CLOCK.test(text) && !isInParagraph) {
      [start, isMarked] = [parseClock(text), true];
    }
  }
  return markedTurns > 0 && markedTurns >= segments.length / 4 ? asEpisode(fillTimes(segments)) : undefined;
}
