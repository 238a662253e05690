import { posix } from 'node:path';
import { ItemFailure } from '../contracts/item-failure.js';
import { detectTextFormat, previewText } from '../extract/detect-text.js';
import { nameKey, readOpening, type SentFile } from './sent-files.js';

const RECORDING = /\.(?:mp3|m4[abv]|aac|wav|flac|og[agv]|opus|webm|mp4|mov|mkv|mka|aiff?|wma|avi)$/i;
/** The most exact first. */
const TRANSCRIPT_EXTENSIONS = ['vtt', 'srt', 'json', 'html', 'htm', 'md', 'txt'];
/** As in `talk.en.vtt`, `talk.mp3.srt` or `talk-transcript.txt`. */
const SUFFIX = /(?:\.[a-z]{2}(?:-[a-z]{2,4})?|\.mp[34]|\.m4a|\.wav|[ ._-]transcript)$/;
const OPENING_BYTES = 32_768;

function extensionOf({ name }: SentFile): string {
  return posix.extname(name).slice(1).toLowerCase();
}

function stemOf({ name }: SentFile): string {
  return nameKey(name).replace(/\.[^./]*$/, '');
}

/** Show notes and chapter lists also sit beside a recording, under its name. */
async function isTranscript(file: SentFile): Promise<boolean> {
  try {
    const text = previewText(await readOpening(file, OPENING_BYTES)) ?? '';
    const { format, kind } = detectTextFormat(text, extensionOf(file));
    return kind === 'episode' && (format !== 'json' || /"(?:segments|body)"/.test(text));
  } catch (error) {
    if (error instanceof ItemFailure) return false;
    throw error;
  }
}

/** For each recording, the transcripts that share its folder and base name, best first. */
export async function pairTranscripts(files: SentFile[]): Promise<Map<SentFile, SentFile[]>> {
  const usable = files.filter((file) => !file.error);
  const recordings = new Map(usable.filter(({ name }) => RECORDING.test(name)).map((file) => [stemOf(file), file]));
  const pairs = new Map<SentFile, SentFile[]>();
  for (const extension of TRANSCRIPT_EXTENSIONS) {
    for (const file of usable.filter((each) => extensionOf(each) === extension)) {
      const recording = recordings.get(stemOf(file)) ?? recordings.get(stemOf(file).replace(SUFFIX, ''));
      if (recording && (await isTranscript(file))) pairs.set(recording, [...(pairs.get(recording) ?? []), file]);
    }
  }
  return pairs;
}
