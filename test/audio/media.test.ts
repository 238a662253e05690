import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { coverFromImage, extractCover } from '#libs/audio/cover';
import { joinSamples, readSamples, SAMPLE_RATE } from '#libs/audio/pcm';
import { needsPlaybackCopy, writePlaybackCopy } from '#libs/audio/playback';
import { probeMedia } from '#libs/audio/probe';
import { parseTags } from '#libs/audio/tags';
import { ffmpeg, writeSpeech } from '../support/speech';

const folder = mkdtempSync(join(tmpdir(), 'earmark-media-'));
const SOURCE = join(folder, 'source.wav');
const SOUND_STARTS = 3;
const SECONDS = 6;
const PICTURE = '-f lavfi -i color=s=64x64:r=5:d=6';
let count = 0;

beforeAll(() => writeSpeech(SOURCE, [{ silence: SOUND_STARTS }, { music: SECONDS - SOUND_STARTS }]));
afterAll(() => rmSync(folder, { recursive: true }));

/** Stored files have no extension, so neither have these. */
const newPath = () => join(folder, `file-${count++}`);

function stored(content: Uint8Array | string): string {
  const path = newPath();
  writeFileSync(path, content);
  return path;
}

async function convert(options: string): Promise<string> {
  const path = newPath();
  await ffmpeg(['-i', SOURCE, ...options.split(' '), path]);
  return path;
}

async function firstSoundAt(path: string): Promise<number> {
  const blocks: Int16Array[] = [];
  for await (const block of readSamples(path, 10_000)) blocks.push(block);
  return joinSamples(blocks).findIndex((sample) => Math.abs(sample) > 2000) / SAMPLE_RATE;
}

function sizeOf(jpeg: Buffer): number[] {
  const frame = jpeg.indexOf(Buffer.from([0xff, 0xc0]));
  return [jpeg.readUInt16BE(frame + 7), jpeg.readUInt16BE(frame + 5)];
}

test.concurrent.each([
  ['constant-bitrate MP3', '-ar 44100 -b:a 64k -f mp3', 'audio/mpeg', undefined],
  ['M4A', '-f ipod', 'audio/mp4', undefined],
  ['WAV', '-f wav', 'audio/wav', undefined],
  ['FLAC', '-f flac', 'audio/flac', undefined],
  ['Ogg Vorbis', '-c:a libvorbis -f ogg', 'audio/ogg', undefined],
  ['Opus', '-f opus', 'audio/ogg', undefined],
  ['WebM', '-f webm', 'audio/webm', undefined],
  ['MP4 video', `${PICTURE} -f mp4`, 'video/mp4', undefined],
  ['variable-bitrate MP3', '-q:a 4 -f mp3', 'audio/mpeg', 'audio/mp4'],
  ['variable-bitrate MP3 with no Xing header', '-q:a 4 -write_xing 0 -f mp3', 'audio/mpeg', 'audio/mp4'],
  ['MP3 at 8 kHz', '-ar 8000 -q:a 4 -f mp3', 'audio/mpeg', 'audio/mp4'],
  ['WebM with no duration, as browsers record it', '-live 1 -f webm', 'audio/webm', 'audio/webm'],
  ['raw AAC', '-f adts', 'audio/aac', 'audio/mp4'],
  ['Apple Lossless', '-c:a alac -f ipod', 'audio/mp4', 'audio/mp4'],
  ['WMA', '-c:a wmav2 -f asf', 'audio/x-ms-asf', 'audio/mp4'],
  ['Matroska video', `${PICTURE} -c:v libx264 -c:a flac -f matroska`, 'video/x-matroska', 'video/mp4'],
  ['video that browsers cannot play', `${PICTURE} -c:v mpeg4 -f mp4`, 'video/mp4', 'audio/mp4'],
])('%s is measured, decoded and playable with its times intact', async (_name, options, mediaType, copyType) => {
  const path = await convert(options);
  const probe = await probeMedia(path);
  expect(probe).toMatchObject({ mediaType, hasVideo: mediaType.startsWith('video'), hasCover: false, chapters: [] });
  expect(Math.abs(probe.durationSeconds - SECONDS)).toBeLessThan(0.2);
  expect(needsPlaybackCopy(probe)).toBe(copyType !== undefined);

  const played = copyType ? newPath() : path;
  if (copyType) {
    expect(await writePlaybackCopy(path, played, probe)).toEqual({ mediaType: copyType });
    expect(needsPlaybackCopy(await probeMedia(played))).toBe(false);
  }
  expect(Math.abs((await firstSoundAt(played)) - SOUND_STARTS)).toBeLessThan(0.15);
});

test('the playback copy of a variable-bitrate MP3 is not re-encoded', async () => {
  const path = await convert('-q:a 4 -f mp3');
  const copy = newPath();
  await writePlaybackCopy(path, copy, await probeMedia(path));
  expect(await probeMedia(copy)).toMatchObject({ format: 'mov', audioCodec: 'mp3' });
});

test('MP3s joined end to end, or cut short, have the length of what is there', async () => {
  const bytes = readFileSync(await convert('-b:a 64k -f mp3'));
  const joined = await probeMedia(stored(Buffer.concat([bytes, bytes])));
  expect(joined.durationSeconds).toBeCloseTo(2 * SECONDS, 0);
  const cut = await probeMedia(stored(bytes.subarray(0, bytes.length / 2)));
  expect(cut.durationSeconds).toBeCloseTo(SECONDS / 2, 0);
});

test('sound that starts after the picture keeps its time', async () => {
  const path = newPath();
  await ffmpeg([...PICTURE.split(' '), '-itsoffset', '2', '-i', SOURCE, '-f', 'matroska', path]);
  expect(await firstSoundAt(path)).toBeCloseTo(SOUND_STARTS + 2, 1);
});

describe('tags', () => {
  const metadata = () =>
    stored(
      [
        ';FFMETADATA1',
        'title=Größe \\= 한글\\; "1"\\\n  Duration: 99:00:00.00, start',
        'date=2024-03-09',
        '[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=2000\ntitle=Welcome',
        '[CHAPTER]\nTIMEBASE=1/1000\nSTART=2000\nEND=6000\ntitle=Café\n',
      ].join('\n'),
    );

  // The bundled ffmpeg reads Ogg chapters but does not write them, so they are spelt out as tags.
  const OGG_CHAPTERS = ['001=00:00:00.000', '001NAME=Welcome', '002=00:00:02.000', '002NAME=Café']
    .map((tag) => `-metadata CHAPTER${tag}`)
    .join(' ');

  test.each(['mp3', 'ipod', 'opus'])('give the title, date and chapters of %s', async (format) => {
    const chapters = format === 'opus' ? `-map_chapters -1 ${OGG_CHAPTERS}` : '-map_chapters 1';
    const probe = await probeMedia(await convert(`-i ${metadata()} -map_metadata 1 ${chapters} -f ${format}`));
    expect(probe.title).toBe('Größe = 한글; "1" Duration: 99:00:00.00, start');
    expect(probe.publishedAt?.toISOString()).toBe('2024-03-09T00:00:00.000Z');
    expect(probe.chapters.map(({ title }) => title)).toEqual(['Welcome', 'Café']);
    expect(probe.chapters[1].start).toBeCloseTo(2, 0);
  });

  test.each(['date=2024', 'date=2024-02-31', 'date=03/04/2024', 'creation_time=1970-01-01T00:00:00Z'])(
    'give no date for %s',
    (tag) => expect(parseTags(tag).publishedAt).toBeUndefined(),
  );

  test('give a cover, which is not a video, as a small JPEG', async () => {
    const path = await convert('-f lavfi -i color=s=1400x700:d=0.04 -map 0 -map 1 -c:v png -f mp3');
    expect(await probeMedia(path)).toMatchObject({ hasCover: true, hasVideo: false, mediaType: 'audio/mpeg' });
    expect(sizeOf(await extractCover(path))).toEqual([600, 300]);
  });
});

describe('artwork', () => {
  const image = async (codec: string, size: string) =>
    stored(
      await ffmpeg(
        `-f lavfi -i color=s=${size} -frames:v 1 -c:v ${codec} -f ${codec === 'gif' ? 'gif' : 'image2pipe'} -`.split(
          ' ',
        ),
      ),
    );

  test.each(['mjpeg', 'png', 'libwebp', 'gif'])('in %s becomes a cover', async (codec) => {
    expect(sizeOf(await coverFromImage(await image(codec, '400x800')))).toEqual([300, 600]);
  });

  test('that is huge or is no picture is refused', async () => {
    await expect(coverFromImage(await image('png -pix_fmt gray', '7200x7200'))).rejects.toThrow(/50 megapixels/);
    await expect(coverFromImage(SOURCE)).rejects.toThrow(/not a JPEG/);
  });
});

describe('a file is refused with its cause', () => {
  const expectRefusal = (path: string, code: string) => expect(probeMedia(path)).rejects.toMatchObject({ code });

  test('when it is empty, not media, or an M4A cut off before its index', async () => {
    await expectRefusal(stored(''), 'corrupt_file');
    await expectRefusal(stored('ID3 and then nothing like sound'), 'corrupt_file');
    await expectRefusal(stored(readFileSync(await convert('-f ipod')).subarray(0, 5000)), 'corrupt_file');
  });

  test('when it is a video with no sound', async () => {
    await expectRefusal(await convert(`${PICTURE} -an -f mp4`), 'no_speech');
  });

  test('when it lasts longer than the limit', async () => {
    const path = newPath();
    await ffmpeg(['-f', 'lavfi', '-i', 'anullsrc=r=1:cl=mono:n=1000', '-t', '73:00:00', '-f', 'wav', path]);
    await expectRefusal(path, 'too_large');
  });

  test('when it is a list of other files, which are not opened', async () => {
    await expectRefusal(stored('ffconcat version 1.0\nfile source.wav\n'), 'unsupported_format');
    const playlist = stored(`#EXTM3U\n#EXT-X-TARGETDURATION:6\n#EXTINF:6,\n${SOURCE}\n#EXT-X-ENDLIST\n`);
    await expect(firstSoundAt(playlist)).rejects.toMatchObject({ name: 'ItemFailure' });
  });
});

test('a missing file or a cancellation is not blamed on the recording', async () => {
  await expect(probeMedia(join(folder, 'absent'))).rejects.toThrow('ffmpeg failed: No such file or directory.');
  const copy = newPath();
  const cancelled = AbortSignal.abort(new Error('Cancelled'));
  await expect(writePlaybackCopy(SOURCE, copy, await probeMedia(SOURCE), cancelled)).rejects.toThrow('Cancelled');
  expect(existsSync(copy)).toBe(false);
});

test('the bundled ffmpeg does the same work when there is none on PATH', async () => {
  const cover = '-f lavfi -i color=s=64x64:d=0.04 -map 0 -map 1 -c:v png';
  const path = await convert(`${cover} -q:a 4 -write_xing 0 -metadata title=Old -f mp3`);
  const script = `
    const [path, copy] = process.argv.slice(1);
    const { source } = await (await import('#libs/audio/find-ffmpeg')).findFfmpeg();
    const probe = await (await import('#libs/audio/probe')).probeMedia(path);
    await (await import('#libs/audio/playback')).writePlaybackCopy(path, copy, probe);
    await (await import('#libs/audio/cover')).extractCover(path);
    const { value } = await (await import('#libs/audio/pcm')).readSamples(copy, 1e6).next();
    console.log(JSON.stringify({ source, probe, seconds: Math.round(value.length / 16000) }));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script, path, newPath()], {
    env: { PATH: folder },
  });
  const probe = JSON.parse(JSON.stringify(await probeMedia(path)));
  expect(JSON.parse(output.toString())).toEqual({ source: 'bundled', probe, seconds: SECONDS });
});
