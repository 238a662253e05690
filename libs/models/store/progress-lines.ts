import { inMegabytes } from '../../units/bytes.js';
import type { ModelSource } from './model-source.js';
import type { ModelStatus } from './wanted-model.js';

const PROGRESS_EVERY_MS = 3_000;

/** Tells of fetching in whole lines, which read as well in a service's log as in a terminal. Nothing is said twice. */
export function progressLines(print: (line: string) => void): (source: ModelSource, status: ModelStatus) => void {
  const told = new Map<string, { line: string; at: number; state: ModelStatus['state'] }>();
  return (source, status) => {
    const last = told.get(source.key);
    const { state } = status;
    if (state === 'ready' && !last) return;
    if (state === 'downloading' && last?.state === state && Date.now() - last.at < PROGRESS_EVERY_MS) return;
    const line = lineFor(source, status);
    if (!line || line === last?.line) return;
    told.set(source.key, { line, at: Date.now(), state });
    print(line);
  };
}

function lineFor({ name, job }: ModelSource, status: ModelStatus): string | undefined {
  switch (status.state) {
    case 'downloading': {
      const percent = Math.floor((100 * status.bytes) / status.totalBytes);
      return `Fetching ${name} (${job[0]?.toLowerCase()}${job.slice(1)}): ${percent}% of ${inMegabytes(status.totalBytes)}`;
    }
    case 'waiting':
      return `Waiting for ${name}, which another Earmark is fetching…`;
    case 'preparing':
      return `Preparing ${name}…`;
    case 'ready':
      return `${name} is ready.`;
    case 'failed':
      return status.error;
    case 'absent':
    case 'queued':
      return undefined;
  }
}
