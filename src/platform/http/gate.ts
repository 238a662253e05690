import type { RequestHandler } from 'express';

/** Holds requests back until `open`, for the moment in which the port is taken but the routes are not yet in place. */
export function closedGate(): { middleware: RequestHandler; open(): void } {
  let held: (() => void)[] | undefined = [];
  return {
    middleware(_request, _response, next) {
      if (held) held.push(next);
      else next();
    },
    open() {
      for (const next of held ?? []) next();
      held = undefined;
    },
  };
}
