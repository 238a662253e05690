import { execFile } from 'node:child_process';
import { chmod } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { promisify } from 'node:util';

export interface Ffmpeg {
  command: string;
  version: string;
  /** The bundled build is from 2018: it works, but lacks every fix since. */
  source: 'path' | 'bundled';
}

let found: Ffmpeg | undefined;

export async function findFfmpeg(): Promise<Ffmpeg> {
  found ??= (await identify('ffmpeg', 'path')) ?? (await findBundled());
  if (!found)
    throw new Error('ffmpeg was not found. Install it (https://ffmpeg.org/download.html) and put it on PATH.');
  return found;
}

async function findBundled(): Promise<Ffmpeg | undefined> {
  let command: string;
  try {
    command = (createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg') as { path: string }).path;
  } catch {
    return undefined;
  }
  const ffmpeg = await identify(command, 'bundled');
  if (ffmpeg) return ffmpeg;
  // The package's install script, which is not run, is what makes the file executable.
  await chmod(command, 0o755).catch(() => {});
  return identify(command, 'bundled');
}

async function identify(command: string, source: Ffmpeg['source']): Promise<Ffmpeg | undefined> {
  try {
    const { stdout } = await promisify(execFile)(command, ['-version'], { env: process.env });
    return { command, source, version: /version (\S+)/.exec(stdout)?.[1] ?? 'unknown' };
  } catch {
    return undefined;
  }
}
