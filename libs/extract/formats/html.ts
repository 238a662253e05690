import { readFile } from 'node:fs/promises';
import type { ParentNode } from 'domhandler';
import { cleanText } from '../../text/clean.js';
import { decodeText } from '../../text/decode.js';
import type { Extractor } from '../extraction.js';
import { findArticle } from '../html/article.js';
import { declaredEncoding } from '../html/declared-encoding.js';
import { readBlocks } from '../html/read-blocks.js';
import { allNamed, firstNamed, parseHtml, textOf } from '../html/tree.js';
import { Outline } from '../outline.js';
import { statedTitle } from '../stated-title.js';
import { readHtmlTranscript } from '../transcript/html.js';

function metaContent(page: ParentNode, property: string): string | undefined {
  return allNamed(page, 'meta').find(({ attribs }) => attribs.property === property)?.attribs.content;
}

/** The main heading is the title without the site's name, when the title holds it. */
function titleOf(page: ParentNode): string | undefined {
  const title = statedTitle(metaContent(page, 'og:title') ?? textOf(firstNamed(page, 'title')));
  const heading = textOf(allNamed(page, 'h1').findLast((h1) => title?.startsWith(textOf(h1)) ?? true));
  return heading || title;
}

function siteOf(address: string | undefined): string | undefined {
  return URL.parse(address ?? '')?.hostname.replace(/^www\./, '');
}

export const extract: Extractor = async (path) => {
  const bytes = await readFile(path);
  const page = parseHtml(cleanText(decodeText(bytes, { declared: declaredEncoding(bytes) })));
  const title = titleOf(page);
  const transcript = readHtmlTranscript(page);
  if (transcript) return { ...transcript, title };

  // Links within the site are navigation. Links out of it are what the page refers to.
  const canonical = allNamed(page, 'link').find(({ attribs }) => attribs.rel === 'canonical')?.attribs.href;
  const ownSite = siteOf(canonical ?? metaContent(page, 'og:url'));
  const outline = new Outline();
  readBlocks(findArticle(page), outline, { keepsAddress: (address) => siteOf(address) !== ownSite });
  return outline.toDocumentOrTranscript(title);
};
