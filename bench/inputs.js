import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { probeMedia } from '#libs/audio/probe';

const SHORTEST_RECORDING_SECONDS = 30;
const SHORTEST_TEXT = 5_000;

function filesIn(folder, pattern) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .sort((a, b) => a.localeCompare(b))
    .map((name) => join(folder, name));
}

function jsonLines(folder) {
  return filesIn(folder, /\.jsonl$/).flatMap((path) =>
    readFileSync(path, 'utf8')
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line)),
  );
}

/** What was really said comes from a `.txt` file beside the recording, or a `{ file, text }` line of a `.jsonl` file. */
export async function recordingsIn(folder) {
  const listed = new Map(jsonLines(folder).map(({ file, text }) => [file, text]));
  const recordings = [];
  for (const path of filesIn(folder, /\.(mp3|m4a|wav|flac|ogg|opus)$/i)) {
    const { durationSeconds } = await probeMedia(path);
    const beside = path.replace(/\.\w+$/, '.txt');
    const reference = existsSync(beside) ? readFileSync(beside, 'utf8') : listed.get(basename(path));
    if (durationSeconds >= SHORTEST_RECORDING_SECONDS) recordings.push({ path, durationSeconds, reference });
  }
  if (recordings.length === 0)
    throw new Error(`${folder} has no recording of ${SHORTEST_RECORDING_SECONDS} seconds or more.`);
  return recordings;
}

export function textsIn(folder) {
  const texts = filesIn(folder, /\.(md|txt)$/i).map((path) => ({ path, text: readFileSync(path, 'utf8') }));
  const long = texts.filter(({ text }) => text.length >= SHORTEST_TEXT);
  if (long.length === 0) throw new Error(`${folder} has no .md or .txt file of ${SHORTEST_TEXT} characters or more.`);
  return long;
}
