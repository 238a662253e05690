import { rm } from 'node:fs/promises';
import { ItemFailure } from '../contracts/item-failure.js';
import { fileArgument, inputArguments, runFfmpeg } from './ffmpeg.js';
import type { MediaProbe } from './probe.js';

interface Codecs {
  audio: string[];
  video: string[];
}

interface Container extends Codecs {
  name: 'mp4' | 'webm';
  encoder: string[];
  options: string[];
}

const MP4: Container = {
  name: 'mp4',
  audio: ['aac', 'mp3'],
  video: ['h264', 'av1'],
  encoder: ['aac', '-aac_coder', 'fast', '-b:a', '96k', '-ar', '44100', '-ac', '2'],
  // The index goes first, so that playing starts before the whole file has arrived.
  options: ['-movflags', '+faststart'],
};
const WEBM: Container = {
  name: 'webm',
  audio: ['opus', 'vorbis'],
  video: ['vp8', 'vp9', 'av1'],
  encoder: ['libopus', '-b:a', '64k', '-ac', '2'],
  options: [],
};

/** What current browsers play, by ffmpeg's name for the container. */
const PLAYABLE: Record<string, Codecs> = {
  mov: MP4,
  webm: WEBM,
  mp3: { audio: ['mp3'], video: [] },
  ogg: { audio: ['opus', 'vorbis'], video: [] },
  flac: { audio: ['flac'], video: [] },
  wav: { audio: ['pcm_u8', 'pcm_s16le', 'pcm_s24le', 'pcm_f32le'], video: [] },
};

/** Whether browsers would fail to play the file as it is, or would seek to the wrong second in it. */
export function needsPlaybackCopy({ format, audioCodec, videoCodec, seeksExactly }: MediaProbe): boolean {
  const playable = PLAYABLE[format];
  if (!playable?.audio.includes(audioCodec) || !seeksExactly) return true;
  return videoCodec !== undefined && !playable.video.includes(videoCodec);
}

/**
 * Moves the tracks into a container with an index. Sound is re-encoded only if it has to be. A picture that browsers
 * cannot play is left out, since encoding it would take longer than transcribing the recording.
 */
export async function writePlaybackCopy(
  path: string,
  outputPath: string,
  probe: MediaProbe,
  signal?: AbortSignal,
): Promise<{ mediaType: string }> {
  const write = async (container: Container, video: boolean, copyAudio: boolean): Promise<{ mediaType: string }> => {
    const picture = video ? ['-map', '0:V:0', '-c:v', 'copy'] : [];
    const sound = ['-map', '0:a:0', '-c:a', ...(copyAudio ? ['copy'] : container.encoder)];
    const file = ['-map_metadata', '-1', '-map_chapters', '-1', ...container.options, '-f', container.name];
    try {
      await runFfmpeg([...inputArguments(path), ...picture, ...sound, ...file, '-y', fileArgument(outputPath)], {
        signal,
      });
    } catch (error) {
      await rm(outputPath, { force: true });
      throw error;
    }
    return { mediaType: `${video ? 'video' : 'audio'}/${container.name}` };
  };

  const byAudio = WEBM.audio.includes(probe.audioCodec) ? [WEBM, MP4] : [MP4, WEBM];
  const withVideo = byAudio.find(({ video }) => video.includes(probe.videoCodec ?? ''));
  const container = withVideo ?? byAudio[0] ?? MP4;
  try {
    return await write(container, withVideo !== undefined, container.audio.includes(probe.audioCodec));
  } catch (error) {
    if (!(error instanceof ItemFailure)) throw error;
    // A container can refuse a track as it stands, for its sample rate or for broken time stamps.
    return write(MP4, false, false);
  }
}
