import { setImmediate as letOthersRun } from 'node:timers/promises';

/** A request needs several turns of the event loop, and may wait this long for each. */
const TURN_MS = 5;

/** `map`, for work that would otherwise hold up the thread that serves HTTP. A lazy iterable's own work counts too. */
export async function mapInTurns<Value, Result>(
  values: Iterable<Value>,
  convert: (value: Value) => Result,
  signal?: AbortSignal,
): Promise<Result[]> {
  const results: Result[] = [];
  let turnStarted = performance.now();
  for (const value of values) {
    results.push(convert(value));
    if (performance.now() - turnStarted < TURN_MS) continue;
    await letOthersRun();
    signal?.throwIfAborted();
    turnStarted = performance.now();
  }
  return results;
}
