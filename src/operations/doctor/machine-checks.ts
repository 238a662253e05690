import { execFile } from 'node:child_process';
import { access, constants, statfs } from 'node:fs/promises';
import { availableParallelism, totalmem } from 'node:os';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { findFfmpeg } from '#libs/audio/find-ffmpeg';
import { GIGABYTE } from '#libs/units/bytes';
import { failed, ok, type Verdict, warning } from './finding.js';

const OLDEST_NODE = '20.19';
const LEAST_MEMORY = 2.5 * GIGABYTE;
const LEAST_ROOM = GIGABYTE;
/** About as long as a distribution keeps mending one. */
const FFMPEG_OLD_AFTER_YEARS = 5;

const gigabytes = (bytes: number): string => `${(bytes / GIGABYTE).toFixed(1)} GB`;

export async function checkMachine(): Promise<Verdict> {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  const facts = `Node ${process.versions.node}, ${availableParallelism()} cores, ${gigabytes(memory)} of memory.`;
  if (process.versions.node.localeCompare(OLDEST_NODE, 'en', { numeric: true }) < 0)
    return failed(`${facts} Earmark needs Node ${OLDEST_NODE} or later.`);
  return memory < LEAST_MEMORY ? warning(`${facts} Local transcription may run out of it.`) : ok(facts);
}

export async function checkFfmpeg(): Promise<Verdict> {
  const { command, version, source } = await findFfmpeg();
  const advice = 'It opens what strangers upload, so install a current one and put it on PATH.';
  if (source === 'bundled') return warning(`There is none on PATH, so a build from 2018 stands in. ${advice}`);
  const { stdout } = await promisify(execFile)(command, ['-version']);
  const year = Number(/Copyright \(c\) \d{4}-(\d{4})/.exec(stdout)?.[1]);
  const isOld = new Date().getFullYear() - year > FFMPEG_OLD_AFTER_YEARS;
  return isOld ? warning(`Version ${version} is from ${year}. ${advice}`) : ok(`Version ${version}.`);
}

/** A folder that is yet to be made is judged by the one that will hold it. */
export async function checkDataFolder(folder: string, nearest = folder): Promise<Verdict> {
  try {
    await access(nearest, constants.W_OK);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT') return checkDataFolder(folder, dirname(nearest));
    return failed(`This user cannot write to ${nearest} (${code}). Change its owner, or set EARMARK_DATA_DIR.`);
  }
  const { bavail, bsize } = await statfs(nearest);
  const facts = `${folder} has ${gigabytes(bavail * bsize)} free.`;
  return bavail * bsize < LEAST_ROOM ? warning(`${facts} Uploads are refused once it is full.`) : ok(facts);
}
