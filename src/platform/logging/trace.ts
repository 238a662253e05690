import { AsyncLocalStorage } from 'node:async_hooks';
import { randomBytes } from 'node:crypto';

const current = new AsyncLocalStorage<string>();

/** Runs `work` under a trace id, which then marks its log lines, errors, jobs and model calls. */
export function traced<Result>(traceId: string | null | undefined, work: () => Result): Result {
  return current.run(traceId ?? randomBytes(16).toString('hex'), work);
}

export function currentTraceId(): string | undefined {
  return current.getStore();
}
