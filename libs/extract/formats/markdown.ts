import MarkdownIt from 'markdown-it';
import type { Extractor } from '../extraction.js';
import { readBlocks } from '../html/read-blocks.js';
import { firstNamed, parseHtml, textOf } from '../html/tree.js';
import { Outline } from '../outline.js';
import { readText } from '../read-text.js';
import { unwrapLines } from '../unwrap.js';

const FRONT_MATTER = /^---[ \t]*\n((?:[\w-]+:.*\n)(?:(?:[\w-]+:|[ #-]).*\n|\n)*?)---[ \t]*(?:\n|$)/;
const FORMATTING_TAG = /^<(!--|\/?(a|b|br|code|del|em|i|img|ins|kbd|mark|s|small|span|strong|sub|sup|u)[\s/>])/i;
const LAYOUT_TAG =
  /^\s*<(!--|\/?(a|blockquote|br|center|details|div|dl|figure|h[1-6]|hr|img|li|ol|p|picture|pre|section|summary|t(able|body|head|[dhr])|ul)[\s/>])/i;

const markdown = new MarkdownIt({ html: true, breaks: true });
const { escapeHtml } = markdown.utils;

// Any other tag is more likely spoken of than meant, as in "put a <script> in the page", so it stays text.
markdown.renderer.rules.html_inline = (tokens, index) => {
  const tag = tokens[index]?.content ?? '';
  return FORMATTING_TAG.test(tag) ? tag : escapeHtml(tag);
};
markdown.renderer.rules.html_block = (tokens, index) => {
  const html = tokens[index]?.content ?? '';
  return LAYOUT_TAG.test(html) ? html : `<pre>${escapeHtml(html)}</pre>`;
};

export const extract: Extractor = async (path) => {
  const source = await readText(path);
  const [frontMatter = '', fields = ''] = FRONT_MATTER.exec(source) ?? [];
  const root = parseHtml(markdown.render(source.slice(frontMatter.length)));
  const outline = new Outline();
  readBlocks(root, outline);

  const statedTitle = /^title: *(["']?)(.*\S)\1[ \t]*$/m.exec(fields)?.[2];
  const extraction = outline.toDocumentOrTranscript(statedTitle ?? textOf(firstNamed(root, 'h1')));
  const segments = extraction.segments.map((segment) => ({ ...segment, text: unwrapLines(segment.text) }));
  return { ...extraction, segments };
};
