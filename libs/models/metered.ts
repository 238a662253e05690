import type { CallOptions, ModelUsage } from './call.js';

export type UsageFigures = Omit<ModelUsage, 'latencyMs' | 'succeeded'>;

/** Times one call to a model. The caller adds what it learns to `usage`, and `finish` reports it. */
export function startMeter(
  known: UsageFigures,
  { onUsage }: CallOptions,
): { usage: UsageFigures; finish(succeeded: boolean): void } {
  const usage = { ...known };
  const started = performance.now();
  return {
    usage,
    finish: (succeeded) => onUsage?.({ ...usage, latencyMs: Math.round(performance.now() - started), succeeded }),
  };
}

/** Runs one call to a model and reports its usage, whether or not it succeeds. */
export async function metered<Result>(
  known: UsageFigures,
  options: CallOptions,
  call: (usage: UsageFigures) => Promise<Result>,
): Promise<Result> {
  const meter = startMeter(known, options);
  let succeeded = false;
  try {
    const result = await call(meter.usage);
    succeeded = true;
    return result;
  } finally {
    meter.finish(succeeded);
  }
}
