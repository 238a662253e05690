import { ApiError } from '#libs/contracts/client';
import { StartupError } from '#src/platform/startup-error';

export const EXIT = { ok: 0, failed: 1, usage: 2, unreachable: 3 } as const;

/** A failure that the user can act on. It is printed as it stands, with no stack. */
export class CommandFailure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.failed,
  ) {
    super(message);
  }
}

/** Prints the failure and returns the exit code for it. */
export function reportFailure(error: unknown): number {
  const expected = error instanceof CommandFailure || error instanceof ApiError || error instanceof StartupError;
  console.error(expected ? error.message : error);
  if (error instanceof CommandFailure) return error.exitCode;
  return error instanceof ApiError && error.status === 401 ? EXIT.unreachable : EXIT.failed;
}
