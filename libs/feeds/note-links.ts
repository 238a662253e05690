import { Parser } from 'htmlparser2';
import { cleanText } from '../text/clean.js';
import { BREAKS_LINE, resolveAddress } from './feed-values.js';

/** A link in an episode's show notes, and the words that the publisher put on it or before it. */
export interface NoteLink {
  label: string;
  url: string;
}

const MOST_CHARACTERS = 100_000;
const MOST_LINKS = 150;
const LONGEST_LABEL = 150;
const MARKDOWN_LINK = /\[([^[\]\n]{1,150})\]\((https?:\/\/[^\s()]{1,2000})\)/g;
const ADDRESS = /https?:\/\/[^\s<>"]*[^\s<>".,;:!?)]/gi;
const SHOWS_ADDRESS = /^(?:https?:\/\/|www\.)\S+$|^\S+\.[a-z]{2,}\/\S*$/i;

/** "Tide Tables: https://…", "- Tide Tables (https://…)" and Markdown's links. */
function linksInLine(line: string): NoteLink[] {
  const marked = [...line.matchAll(MARKDOWN_LINK)].map(([, label = '', url = '']) => ({ label, url }));
  const rest = line.replace(MARKDOWN_LINK, '|');
  const labels = rest
    .split(ADDRESS)
    .map((before) => before.slice(-LONGEST_LABEL).replace(/^.*(?:\||[.!?] )|^[\s•*\-–—,;)]+|[\s:(\-–—→]+$/g, ''));
  return [...marked, ...[...rest.matchAll(ADDRESS)].map(([url], index) => ({ label: labels[index] ?? '', url }))];
}

/** The links in show notes, whether those are HTML, Markdown or plain text. Only absolute http and https ones count. */
export function noteLinks(notes: string): NoteLink[] {
  if (!/https?:/i.test(notes)) return [];
  const links: NoteLink[] = [];
  let text = '';
  let anchor: NoteLink | undefined;
  const endAnchor = (): void => {
    // A link that shows its own address is named by the words before it.
    if (anchor && SHOWS_ADDRESS.test(anchor.label.trim())) text += anchor.url;
    else if (anchor) {
      links.push(anchor);
      text += '|';
    }
    anchor = undefined;
  };
  new Parser({
    onopentag(name, { href }) {
      if (name === 'a' && href) anchor = { label: '', url: href.trim() };
      if (BREAKS_LINE.test(name)) text += '\n';
    },
    onclosetag(name) {
      if (name === 'a') endAnchor();
      if (BREAKS_LINE.test(name)) text += '\n';
    },
    ontext(words) {
      if (anchor) anchor.label += words;
      else text += words;
    },
  }).end(notes.slice(0, MOST_CHARACTERS));

  return [...links, ...text.split('\n').flatMap(linksInLine)]
    .flatMap(({ label, url }) => {
      const address = /^https?:\/\//i.test(url) ? resolveAddress(url) : undefined;
      const words = cleanText(label.replace(/\s+/g, ' ').trim().slice(0, LONGEST_LABEL).toWellFormed());
      return address ? [{ label: words, url: address }] : [];
    })
    .slice(0, MOST_LINKS);
}
