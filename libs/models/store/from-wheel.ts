import { execFile } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { mkdtemp, readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import { accept, type Download, partOf } from './download-file.js';

const PIPS = [['python3', '-m', 'pip'], ['pip3'], ['pip']] as const;
const PIP_LIMIT_MS = 90_000;

/** Takes a file out of its authors' Python package, of which nothing is installed or run. False if pip cannot fetch it. */
export async function takeFromWheel(wheel: string, download: Download): Promise<boolean> {
  const scratch = await mkdtemp(join(dirname(download.target), 'wheel-'));
  try {
    const path = await fetchWheel(wheel, scratch, download.signal);
    if (!path) return false;
    const zip = await yauzl.openPromise(path);
    for await (const entry of zip.eachEntry()) {
      if (!entry.fileName.endsWith(`/${download.file.path}`)) continue;
      await pipeline(await zip.openReadStreamPromise(entry), createWriteStream(partOf(download.target)));
      await accept(download, `the package ${wheel}`);
      return true;
    }
    return false;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

async function fetchWheel(wheel: string, folder: string, signal: AbortSignal): Promise<string | undefined> {
  const request = ['download', '--no-deps', '--only-binary=:all:', '--retries=1', '--no-input', '-d', folder, wheel];
  for (const [command, ...module] of PIPS) {
    const options = { signal, cwd: folder, timeout: PIP_LIMIT_MS };
    const failure = await promisify(execFile)(command, [...module, ...request], options).then(
      () => undefined,
      (error: { code?: unknown; stderr?: string }) => error,
    );
    signal.throwIfAborted();
    if (failure?.code !== 'ENOENT' && !failure?.stderr?.includes('No module named pip')) break;
  }
  const name = (await readdir(folder)).find((each) => each.endsWith('.whl'));
  return name && join(folder, name);
}
