import { open } from 'node:fs/promises';
import { ItemFailure } from '../contracts/item-failure.js';
import { inputArguments, runFfmpeg } from './ffmpeg.js';
import { scanPackets } from './packets.js';
import { parseTags, type Tags } from './tags.js';

export interface MediaProbe extends Tags {
  durationSeconds: number;
  mediaType: string;
  hasVideo: boolean;
  hasCover: boolean;
  /** The container and the codecs, by ffmpeg's names. */
  format: string;
  audioCodec: string;
  videoCodec?: string;
  /** Whether the file tells a player its true length and where each second lies. */
  seeksExactly: boolean;
}

export interface MediaHeader {
  format: string;
  /** Absent when the header has none. */
  seconds?: number;
  estimated: boolean;
  audioCodec?: string;
  videoCodec?: string;
  coverStream?: number;
  ffmetadata: string;
}

const MAX_DURATION_HOURS = 72;
export const MAX_DURATION_SECONDS = MAX_DURATION_HOURS * 3600;
/** Encoder delay and padding put a header this far from its packets at most. */
const HEADER_TOLERANCE_SECONDS = 0.5;

const SUBTYPES: Record<string, string> = {
  mp3: 'mpeg',
  mov: 'mp4',
  matroska: 'x-matroska',
  asf: 'x-ms-asf',
  avi: 'x-msvideo',
  caf: 'x-caf',
  flv: 'x-flv',
  mpegts: 'mp2t',
};

/** What a recording is, judged by its bytes. Throws an ItemFailure for one that cannot be transcribed. */
export async function probeMedia(path: string, signal?: AbortSignal): Promise<MediaProbe> {
  const header = await readHeader(path, signal);
  const { audioCodec, videoCodec } = header;
  if (!audioCodec) throw new ItemFailure('no_speech', 'The file has no sound track.');
  if (!header.estimated) refuseIfTooLong(header.seconds ?? 0);

  const { seconds, constantBitrate } = await scanPackets(path, MAX_DURATION_SECONDS + 1, signal);
  refuseIfTooLong(seconds);
  if (!(seconds > 0)) throw new ItemFailure('corrupt_file', 'The recording is empty: it has a header but no sound.');

  const format = header.format === 'matroska' && (await isWebm(path)) ? 'webm' : header.format;
  const hasVideo = videoCodec !== undefined;
  const surplus = (header.seconds ?? -Infinity) - seconds;
  // A picture may run on after its sound.
  const lengthIsTrue = surplus > -HEADER_TOLERANCE_SECONDS && (hasVideo || surplus < HEADER_TOLERANCE_SECONDS);
  return {
    ...parseTags(format === 'ogg' ? await readTrackTags(path, signal) : header.ffmetadata),
    durationSeconds: Math.round(seconds * 1000) / 1000,
    mediaType: `${hasVideo ? 'video' : 'audio'}/${SUBTYPES[format] ?? format}`,
    hasVideo,
    hasCover: header.coverStream !== undefined,
    format,
    audioCodec,
    videoCodec,
    seeksExactly: lengthIsTrue && (format !== 'mp3' || constantBitrate),
  };
}

/** Reads ffmpeg's description of its input, because the bundled build comes without ffprobe. */
export async function readHeader(path: string, signal?: AbortSignal): Promise<MediaHeader> {
  let log = '';
  const onLog = (text: string): string => (log = text);
  const ffmetadata = await runFfmpeg([...inputArguments(path), '-f', 'ffmetadata', '-'], { signal, onLog });
  const [, hours, minutes, seconds] = /^ {2}Duration: (\d+):(\d+):([\d.]+),/m.exec(log) ?? [];
  const streams = [...log.matchAll(/^ {2,4}Stream #0:(\d+)\S*: (Audio|Video): (\w+).*$/gm)].map(
    ([line, index, kind, codec]) => ({ index, codec, kind: isCover(line) ? 'Cover' : kind }),
  );
  const cover = streams.find(({ kind }) => kind === 'Cover');
  return {
    format: /^Input #0, (\w+)/m.exec(log)?.[1] ?? 'unknown',
    seconds: seconds === undefined ? undefined : Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds),
    estimated: log.includes('Estimating duration from bitrate'),
    audioCodec: streams.find(({ kind }) => kind === 'Audio')?.codec,
    videoCodec: streams.find(({ kind }) => kind === 'Video')?.codec,
    coverStream: cover && Number(cover.index),
    ffmetadata: ffmetadata.toString(),
  };
}

/** The bundled ffmpeg does not mark covers, but they are the only pictures with no frame rate. */
function isCover(stream: string): boolean {
  return stream.includes('(attached pic)') || (/Video: (mjpeg|png|bmp|gif)/.test(stream) && !stream.includes(' fps'));
}

/** Ogg keeps its tags on the track rather than on the file. */
async function readTrackTags(path: string, signal?: AbortSignal): Promise<string> {
  const output = ['-map_metadata:g', '0:s:a:0', '-f', 'ffmetadata', '-'];
  return (await runFfmpeg([...inputArguments(path), ...output], { signal })).toString();
}

/** ffmpeg calls both Matroska and WebM "matroska,webm". The first bytes name the type. */
async function isWebm(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    return (await file.read(Buffer.alloc(64), 0, 64, 0)).buffer.includes('webm');
  } finally {
    await file.close();
  }
}

function refuseIfTooLong(seconds: number): void {
  if (seconds <= MAX_DURATION_SECONDS) return;
  throw new ItemFailure('too_large', `The recording is longer than ${MAX_DURATION_HOURS} hours. Split it into parts.`);
}
