import { spawn } from 'node:child_process';
import { resolve } from 'node:path';
import { ItemFailure } from '../contracts/item-failure.js';
import { findFfmpeg } from './find-ffmpeg.js';

/** Formats that hold their own media. Playlists and scripts (HLS, DASH, concat) would make ffmpeg open other files. */
const ALLOWED_FORMATS = 'mp3,aac,wav,w64,flac,ogg,matroska,mov,aiff,caf,au,amr,ac3,eac3,ape,wv,asf,avi,flv,mpeg,mpegts';
const LOG_EDGE_CHARACTERS = 500_000;
const EXIT_ON_SIGNAL = 255;
const MACHINE_TROUBLE = /: (No space left on device|Disk quota exceeded|Permission denied|No such file or directory)$/m;

export interface FfmpegOptions {
  signal?: AbortSignal;
  /** Given ffmpeg's log when it ends, however it ends. */
  onLog?: (log: string) => void;
}

export function inputArguments(path: string, formats = ALLOWED_FORMATS): string[] {
  return ['-protocol_whitelist', 'file', '-format_whitelist', formats, '-i', fileArgument(path)];
}

/** Keeps a name such as `-y` or `http:x` from being read as an option or an address. */
export function fileArgument(path: string): string {
  return `file:${resolve(path)}`;
}

/** Yields ffmpeg's output as it is asked for. Leaving the loop early stops ffmpeg. */
export async function* streamFfmpeg(args: string[], options: FfmpegOptions = {}): AsyncGenerator<Buffer> {
  const { signal } = options;
  const { command } = await findFfmpeg();
  signal?.throwIfAborted();
  const child = spawn(command, ['-hide_banner', '-nostdin', '-nostats', ...args], {
    signal,
    killSignal: 'SIGKILL',
    stdio: ['ignore', 'pipe', 'pipe'],
  });

  let head = '';
  let tail = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (head.length < LOG_EDGE_CHARACTERS) head += text;
    else tail = (tail + text).slice(-LOG_EDGE_CHARACTERS);
  });
  const ended = new Promise<number | null | Error>((settle) => child.on('error', settle).on('close', settle));

  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    const outcome = await ended;
    signal?.throwIfAborted();
    options.onLog?.(head + tail);
    if (outcome instanceof Error) throw outcome;
    if (outcome !== 0) throw explainFailure(outcome, head + tail);
  } finally {
    child.kill('SIGKILL');
  }
}

export async function runFfmpeg(args: string[], options?: FfmpegOptions): Promise<Buffer> {
  const chunks: Buffer[] = [];
  for await (const chunk of streamFfmpeg(args, options)) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** An ItemFailure when the file is to blame, and a plain Error when trying again may help. */
function explainFailure(exitCode: number | null, log: string): Error {
  // Indented lines repeat the file's own tags, which could say anything.
  const messages = log.replace(/^\s.*$/gm, '');
  const cause = new Error(messages.trim().slice(-2000));
  if (exitCode === null || exitCode === EXIT_ON_SIGNAL) return new Error('ffmpeg was interrupted.', { cause });
  const trouble = MACHINE_TROUBLE.exec(messages)?.[1];
  if (trouble) return new Error(`ffmpeg failed: ${trouble}.`, { cause });
  if (messages.includes('not on whitelist')) {
    const advice = 'Convert it to MP3, M4A, WAV, FLAC, Ogg, Opus, WebM or MP4.';
    return new ItemFailure('unsupported_format', `This is not a recording that Earmark reads. ${advice}`, { cause });
  }
  if (/Decoder .*not found|no decoder found/i.test(messages)) {
    const message = 'The sound is in a codec that ffmpeg cannot decode, or is copy-protected.';
    return new ItemFailure('unsupported_format', message, { cause });
  }
  const message = 'The recording cannot be read: it is damaged, cut short, or not audio or video.';
  return new ItemFailure('corrupt_file', message, { cause });
}
