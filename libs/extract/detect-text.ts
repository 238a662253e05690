import iconv from 'iconv-lite';
import { ItemFailure } from '../contracts/item-failure.js';
import { cleanText } from '../text/clean.js';
import { evidentEncoding } from '../text/decode.js';
import { FORMATS } from './format-table.js';
import { CLOCK } from './transcript/clock.js';
import { readTypedTranscript } from './transcript/typed.js';

// These patterns run on the thread that serves HTTP, so none may backtrack far.
const CUE_TIMING = new RegExp(String.raw`^(?:.+\n+){0,2} *${CLOCK} *(?:-{1,2}|[–—])> *${CLOCK}`);
const WHOLE_PAGE = /^<(?:!doctype html|html|head|body|meta|title)\b/i;
const PROLOGUE = /(?:<\?xml[^>]*>|<!--[^]*?-->)\s*/gy;
const HTML_FRAGMENT = /^<(?:p|div|h[1-6]|article|section|main|table|ul|span|cite|time|style|link|!--)[\s>]/i;
const MARKDOWN_SIGNS = /^#{1,6} \S|^```|\*\*[^*\n]{1,80}\*\*|\]\(https?:|^\|?[ :]*-{3,}[ :]*\|/gm;
const JSON_OPENING = /^(?:\[\s*)?\{\s*"/;

const OTHER_TEXT: [RegExp, string][] = [
  [/^\{\\rtf/, 'This is an RTF file, which cannot be read. Save it as DOCX or PDF.'],
  [/^%!PS/, 'This is a PostScript file, which cannot be read. Save it as PDF.'],
  [/^(?:#EXTM3U|ffconcat version|\[playlist\])/, 'This is a playlist, which only points at recordings. Add those.'],
  [/^(?=<)[^]{0,1000}<(?:rss|feed|opml)[\s>]/, 'This is a feed or a list of feeds. Subscribe to it as a feed instead.'],
  [/^(?=<)[^]{0,1000}<svg[\s>]/, 'This is an SVG drawing, which cannot be read. Save it as PDF or PNG.'],
  [/^<\?xml/, 'This is an XML file, which cannot be read. Save its text as HTML, PDF or plain text.'],
];

/** Random bytes are one tenth control characters. Text has next to none, though a stray NUL does turn up. */
const MAX_CONTROL_SHARE = 0.02;
const TRANSCRIPT_FORMATS = ['vtt', 'srt', 'json'];
const TRANSCRIPT_SAMPLE_LENGTH = 8000;

/** The opening of a file as text, well enough to see its shape. Undefined if it is binary. */
export function previewText(head: Buffer): string | undefined {
  const text = iconv.decode(head, evidentEncoding(head) ?? 'utf-8');
  // oxlint-disable-next-line no-control-regex
  const controls = text.match(/[\u0000-\u0008\u000e-\u0019\u001c-\u001f]/g)?.length ?? 0;
  return controls > Math.max(2, text.length * MAX_CONTROL_SHARE) ? undefined : cleanText(text).trim();
}

function formatOf(text: string, extension: string): string {
  const byOpening = Object.keys(FORMATS).find((key) => FORMATS[key]?.opening?.test(text));
  if (byOpening) return byOpening;
  if (CUE_TIMING.test(text)) return extension === 'vtt' ? 'vtt' : 'srt';
  if (WHOLE_PAGE.test(text.replace(PROLOGUE, ''))) return 'html';
  if (['md', 'markdown', 'mdx'].includes(extension)) return 'markdown';
  if (HTML_FRAGMENT.test(text) && text.includes('</')) return 'html';
  const refusal = OTHER_TEXT.find(([pattern]) => pattern.test(text));
  if (refusal) throw new ItemFailure('unsupported_format', refusal[1]);
  if (extension === 'json' ? /[{[]/.test(text) : JSON_OPENING.test(text) && /"(?:segments|startTime)"\s*:/.test(text))
    return 'json';
  if (['html', 'htm', 'xhtml'].includes(extension) && /<[a-z]/i.test(text)) return 'html';
  if (['csv', 'tsv'].includes(extension)) return 'csv';
  return (text.match(MARKDOWN_SIGNS)?.length ?? 0) >= 3 ? 'markdown' : 'text';
}

function isTranscript(text: string, format: string): boolean {
  if (format === 'html') return /<cite>[^<]*<\/cite>\s*<time>/.test(text);
  if (format !== 'text' && format !== 'markdown') return TRANSCRIPT_FORMATS.includes(format);
  const sample = text.slice(0, TRANSCRIPT_SAMPLE_LENGTH).replace(/[*\\]/g, '');
  return readTypedTranscript([{ text: sample }]) !== undefined;
}

export function detectTextFormat(text: string, extension: string): { format: string; kind: 'episode' | 'document' } {
  const format = formatOf(text, extension);
  return { format, kind: isTranscript(text, format) ? 'episode' : 'document' };
}
