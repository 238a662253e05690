import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { ItemFailure } from '../contracts/item-failure.js';
import { guessCodePage } from './code-page.js';

const BYTE_ORDER_MARKS = [
  ['utf-32le', 'fffe0000'],
  ['utf-32be', '0000feff'],
  ['utf-16le', 'fffe'],
  ['utf-16be', 'feff'],
  ['utf-8', 'efbbbf'],
] as const;
const SAMPLE_BYTES = 4096;
const REPLACEMENT = '\ufffd';

/** The encoding shown by a byte-order mark, or by the zero that UTF-16 puts beside every ASCII character. */
export function evidentEncoding(bytes: Buffer): string | undefined {
  const opening = bytes.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => opening.startsWith(mark));
  if (marked) return marked[0];

  const sample = bytes.subarray(0, SAMPLE_BYTES);
  let [littleEndian, bigEndian] = [0, 0];
  for (let at = 0; at + 1 < sample.length; at += 2) {
    if (sample[at] !== 0 && sample[at + 1] === 0) littleEndian += 1;
    if (sample[at] === 0 && sample[at + 1] !== 0) bigEndian += 1;
  }
  const enough = Math.max(2, sample.length / 20);
  if (littleEndian >= enough && littleEndian > bigEndian * 10) return 'utf-16le';
  if (bigEndian >= enough && bigEndian > littleEndian * 10) return 'utf-16be';
  return undefined;
}

/** As browsers read a label: "ISO-8859-1" means Windows-1252, and "GB2312" means GBK. */
function standardName(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return label;
  }
}

function decodeAsDeclared(bytes: Buffer, declared: string): string | undefined {
  const encoding = standardName(declared.trim());
  // Text that really is in a Unicode encoding has been recognised by now, so such a label is wrong.
  if (/^utf/i.test(encoding) || !iconv.encodingExists(encoding)) return undefined;
  const text = iconv.decode(bytes, encoding);
  return text.includes(REPLACEMENT) ? undefined : text;
}

const UTF8_RUN = /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})+/g;
const UTF8_RUN_OR_STRAY = new RegExp(`(${UTF8_RUN.source})|[\\x80-\\xff]`, 'g');
const CUT_SHORT = /(?:[\xe0-\xef][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{1,2})$/;
/** Chinese and Japanese code pages form valid UTF-8 by chance in about a third of their bytes. */
const MOSTLY_UTF8 = 0.75;

/** UTF-8 into which someone pasted a little Windows-1252, or which was cut off inside a character. */
function decodeDamagedUtf8(bytes: Buffer): string | undefined {
  const raw = bytes.toString('latin1').replace(CUT_SHORT, '');
  const countHigh = (text: string): number => text.replace(/[^\x80-\xff]+/g, '').length;
  if (countHigh(raw.replace(UTF8_RUN, '')) > countHigh(raw) * (1 - MOSTLY_UTF8)) return undefined;
  return raw.replace(UTF8_RUN_OR_STRAY, (run: string, valid?: string) =>
    iconv.decode(Buffer.from(run, 'latin1'), valid ? 'utf-8' : 'windows-1252', { stripBOM: false }),
  );
}

function decodeUnmarked(bytes: Buffer, declared?: string): string {
  if (isUtf8(bytes)) return bytes.includes('\x1b$B') ? new TextDecoder('iso-2022-jp').decode(bytes) : bytes.toString();
  const text = decodeDamagedUtf8(bytes) ?? (declared ? decodeAsDeclared(bytes, declared) : undefined);
  if (text !== undefined) return text;

  const [encoding, ...rivals] = guessCodePage(bytes);
  if (encoding && rivals.length === 0) return iconv.decode(bytes, encoding);
  const doubt = encoding ? `it could be ${[encoding, ...rivals].join(' or ')}` : 'its encoding could not be recognised';
  throw new ItemFailure('unknown_encoding', `The text is not UTF-8, and ${doubt}. Save it as UTF-8 and try again.`);
}

/**
 * Turns bytes into text. The bytes are believed before `declared`, the label from an HTTP header, an XML declaration
 * or a meta tag, because labels are often wrong. Throws `unknown_encoding` sooner than give garbled text.
 */
export function decodeText(bytes: Uint8Array, options: { declared?: string } = {}): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = evidentEncoding(buffer);
  if (encoding === 'utf-8') return decodeUnmarked(buffer.subarray(3), options.declared);
  return encoding ? iconv.decode(buffer, encoding) : decodeUnmarked(buffer, options.declared);
}
