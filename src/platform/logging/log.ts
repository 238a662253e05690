import type { LoggerService } from '@nestjs/common';
import { pino } from 'pino';
import pretty from 'pino-pretty';
import { currentTraceId } from './trace.js';

/** Query errors carry their parameters and provider errors their headers, so only these fields are logged. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { code } = error as { code?: unknown };
  return { type: error.name, message: error.message, code, stack: error.stack, cause: describeError(error.cause) };
}

/** JSON lines on standard output, or plain lines when that is a terminal. Errors go in the field `err`. */
export const log = pino(
  {
    mixin: () => ({ traceId: currentTraceId() }),
    serializers: { err: describeError },
    timestamp: pino.stdTimeFunctions.isoTime,
  },
  process.stdout.isTTY ? pretty({ ignore: 'pid,hostname', singleLine: true, sync: true }) : undefined,
);

/** Nest's account of its own start-up is of use only when debugging. */
export const nestLogger: LoggerService = {
  log: (message: unknown) => log.debug(message),
  warn: (message: unknown) => log.warn(message),
  error: (message: unknown) => log.error(message),
};
