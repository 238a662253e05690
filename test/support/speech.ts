// Synthetic recordings. Each phrase is spoken once by ffmpeg's flite voices and kept in fixtures/voices, because not
// every ffmpeg has flite. Commit the file that a new phrase adds.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { findFfmpeg } from '#libs/audio/find-ffmpeg';

export type Voice = 'slt' | 'rms' | 'awb' | 'kal16';
/** Words to speak, or seconds of something else. */
export type Sound =
  string | { say: string; voice: Voice } | { silence: number } | { music: number } | { noise: number };

const VOICES = fileURLToPath(new URL('fixtures/voices', import.meta.url));
const SAMPLE_RATE = 16_000;
/** A plucked melody over a chord and a beat. */
const TUNE = [
  '0.3*sin(2*PI*262*pow(2,mod(floor(t*4)*7,12)/12)*t)*exp(-5*mod(t,0.25))',
  '0.1*(sin(2*PI*131*t)+sin(2*PI*165*t)+sin(2*PI*196*t))',
  '0.3*(random(0)-0.5)*exp(-30*mod(t,0.5))',
].join('+');

export async function ffmpeg(args: string[], cwd?: string): Promise<Buffer> {
  const options = { cwd, encoding: 'buffer', maxBuffer: 1 << 30 } as const;
  return (await promisify(execFile)((await findFfmpeg()).command, ['-v', 'error', '-y', ...args], options)).stdout;
}

/**
 * Writes the sounds one after another to `path`, in the format of its extension unless `outputArguments` give one.
 * Returns the seconds at which each sound starts and ends.
 *
 *     await writeSpeech('episode.mp3', ['Welcome to the show.', { silence: 2 }, { say: 'Thanks.', voice: 'slt' }]);
 */
export async function writeSpeech(
  path: string,
  script: string | Sound[],
  outputArguments: string[] = [],
): Promise<{ start: number; end: number }[]> {
  const scratch = await mkdtemp(join(tmpdir(), 'earmark-speech-'));
  try {
    const pieces: Buffer[] = [];
    for (const sound of [script].flat()) pieces.push(await render(sound, scratch));
    await writeFile(join(scratch, 'all'), Buffer.concat(pieces));
    await ffmpeg(['-f', 's16le', '-ar', `${SAMPLE_RATE}`, '-i', 'all', ...outputArguments, resolve(path)], scratch);
    let end = 0;
    return pieces.map((piece) => ({ start: end, end: (end += piece.length / 2 / SAMPLE_RATE) }));
  } finally {
    await rm(scratch, { recursive: true });
  }
}

async function render(sound: Sound, scratch: string): Promise<Buffer> {
  const decode = (...input: string[]) => ffmpeg([...input, '-ar', `${SAMPLE_RATE}`, '-ac', '1', '-f', 's16le', '-']);
  const synthesise = (source: string) => decode('-f', 'lavfi', '-i', source);
  if (typeof sound === 'string') return render({ say: sound, voice: 'rms' }, scratch);
  if ('silence' in sound) return Buffer.alloc(Math.round(sound.silence * SAMPLE_RATE) * 2);
  if ('music' in sound) return synthesise(`aevalsrc='${TUNE}':s=${SAMPLE_RATE}:d=${sound.music}`);
  if ('noise' in sound) return synthesise(`anoisesrc=c=pink:a=0.2:seed=1:r=${SAMPLE_RATE}:d=${sound.noise}`);
  return decode('-i', await spokenFile(sound.say, sound.voice, scratch));
}

async function spokenFile(words: string, voice: Voice, scratch: string): Promise<string> {
  const path = join(VOICES, `${voice}-${createHash('sha256').update(words).digest('hex').slice(0, 12)}.flac`);
  if (existsSync(path)) return path;
  // Through a file, so that the words need no escaping. ffmpeg 5 reads past the end of one with no terminator.
  await writeFile(join(scratch, 'words'), `${words}\0`);
  const speak = ['-f', 'lavfi', '-i', `flite=textfile=words:voice=${voice}`];
  await ffmpeg([...speak, '-compression_level', '12', '-metadata_header_padding', '0', 'words.flac'], scratch).catch(
    (cause: unknown) => {
      throw new Error(`"${words}" has no recording yet. Making one needs an ffmpeg with flite, such as Debian's.`, {
        cause,
      });
    },
  );
  // By renaming, since tests that run side by side may want the same phrase.
  await mkdir(VOICES, { recursive: true });
  await writeFile(`${path}.${process.pid}`, await readFile(join(scratch, 'words.flac')));
  await rename(`${path}.${process.pid}`, path);
  return path;
}
