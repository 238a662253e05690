import type { CallOptions, ModelUsage } from './call.js';

export type UsageFigures = Omit<ModelUsage, 'latencyMs' | 'succeeded'>;

/** Runs one call to a model and reports its usage, whether or not it succeeds. `call` fills in what it learns. */
export async function metered<Result>(
  known: UsageFigures,
  { onUsage }: CallOptions,
  call: (usage: UsageFigures) => Promise<Result>,
): Promise<Result> {
  const usage = { ...known };
  const started = performance.now();
  let succeeded = false;
  try {
    const result = await call(usage);
    succeeded = true;
    return result;
  } finally {
    onUsage?.({ ...usage, latencyMs: Math.round(performance.now() - started), succeeded });
  }
}
