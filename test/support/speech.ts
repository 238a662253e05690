// Synthetic recordings, spoken by ffmpeg's flite voices. They need an ffmpeg built with flite, as Debian's is.
import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';

export type Voice = 'slt' | 'rms' | 'awb' | 'kal16';
/** Words to speak, or seconds of something else. */
export type Sound =
  string | { say: string; voice: Voice } | { silence: number } | { music: number } | { noise: number };

const SAMPLE_RATE = 16_000;
/** A plucked melody over a chord and a beat. */
const TUNE = [
  '0.3*sin(2*PI*262*pow(2,mod(floor(t*4)*7,12)/12)*t)*exp(-5*mod(t,0.25))',
  '0.1*(sin(2*PI*131*t)+sin(2*PI*165*t)+sin(2*PI*196*t))',
  '0.3*(random(0)-0.5)*exp(-30*mod(t,0.5))',
].join('+');

export async function ffmpeg(args: string[], cwd?: string): Promise<Buffer> {
  const options = { cwd, encoding: 'buffer', maxBuffer: 1 << 30 } as const;
  return (await promisify(execFile)('ffmpeg', ['-v', 'error', '-y', ...args], options)).stdout;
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
  const synthesise = (source: string) =>
    ffmpeg(['-f', 'lavfi', '-i', source, '-ar', `${SAMPLE_RATE}`, '-ac', '1', '-f', 's16le', '-'], scratch);
  if (typeof sound === 'string') return render({ say: sound, voice: 'rms' }, scratch);
  if ('silence' in sound) return Buffer.alloc(Math.round(sound.silence * SAMPLE_RATE) * 2);
  if ('music' in sound) return synthesise(`aevalsrc='${TUNE}':s=${SAMPLE_RATE}:d=${sound.music}`);
  if ('noise' in sound) return synthesise(`anoisesrc=c=pink:a=0.2:seed=1:r=${SAMPLE_RATE}:d=${sound.noise}`);
  // Through a file, so that the words need no escaping. ffmpeg 5 reads past the end of one with no terminator.
  await writeFile(join(scratch, 'words'), `${sound.say}\0`);
  return synthesise(`flite=textfile=words:voice=${sound.voice}`);
}
