import type { Draft } from '#libs/answers/draft';
import type { Citation } from '#libs/contracts/ask';
import { furtherNotices } from '#libs/contracts/doubt';
import { itemLink, placeOf } from '#libs/contracts/place';

export const SOURCES_HEADING = '\n\nSources:\n';

/** Chat apps render Markdown, and a source's words must not make them load an image or a tag. */
export function inert(text: string, precededBy = ''): string {
  const escaped = text.replace(/[\\<]|(?<=!)\[/g, '\\$&');
  return precededBy.endsWith('!') && text.startsWith('[') ? `\\${escaped}` : escaped;
}

/** What follows the answer: its notices, and a link for each citation. */
export function footnotes(draft: Draft, origin: string): string {
  const { citations } = draft;
  const notes = furtherNotices(draft)
    .map(({ message }) => `\n\n${inert(message)}`)
    .join('');
  if (citations.length === 0) return notes;
  return notes + SOURCES_HEADING + citations.map((citation) => sourceLine(citation, origin)).join('\n');
}

function sourceLine(citation: Citation, origin: string): string {
  const label = [citation.title, placeOf(citation)].filter(Boolean).join(', ').replace(/\s+/g, ' ');
  const link = itemLink(origin, citation.itemId, citation);
  return `- [${citation.n}] [${label.replace(/[\\<[\]`]/g, '\\$&')}](${link})`;
}
