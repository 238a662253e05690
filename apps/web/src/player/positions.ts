import { Remembered } from '#web/state/remembered';

const MAX_REMEMBERED = 500;
/** This close to either end, there is nothing to resume. */
const EDGE_SECONDS = 5;

const positions = new Remembered<Record<string, number>>('positions', {});

export function positionOf(itemId: string): number {
  return positions.read()[itemId] ?? 0;
}

export function savePosition(itemId: string, seconds: number, duration: number): void {
  const entries = Object.entries(positions.read()).filter(([id]) => id !== itemId);
  if (seconds > EDGE_SECONDS && seconds < duration - EDGE_SECONDS) entries.push([itemId, seconds]);
  positions.write(Object.fromEntries(entries.slice(-MAX_REMEMBERED)));
}

export function forgetPositions(): void {
  positions.write({});
}
