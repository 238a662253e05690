import { HttpException } from '@nestjs/common';
import { ItemFailure } from '#libs/contracts/item-failure';
import { ProviderError } from '#libs/models/call';
import { isDatabaseAway } from '../database/outage.js';
import { log } from '../logging/log.js';
import { Problem } from './problem.js';

const DISK_FULL_CODES = ['ENOSPC', 'EDQUOT', '53100'];

export function isDiskFull(error: unknown): boolean {
  return DISK_FULL_CODES.includes(String((error as { code?: unknown } | undefined)?.code));
}

/** What a caller is told of an error. Anything unforeseen is logged, and its own words are kept from the caller. */
export function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (error instanceof ItemFailure)
    return new Problem(error.code === 'too_large' ? 413 : 422, error.code, error.message);
  if (error instanceof URIError) return Problem.invalid('The address is not validly percent-encoded.');
  if (error instanceof HttpException && error.getStatus() === 404) return Problem.notFound('route');
  if (error instanceof HttpException && error.getStatus() === 400) return Problem.invalid(error.message);

  log.error({ err: error }, 'A request failed');
  if (error instanceof ProviderError) return new Problem(502, 'provider_error', error.message);
  if (isDiskFull(error))
    return new Problem(
      507,
      'disk_full',
      "The server's disk is full. Nothing was stored; try again once there is room.",
    );
  if (isDatabaseAway(error)) {
    return new Problem(503, 'unavailable', 'A service that Earmark needs is out of reach. Try again shortly.', {
      'Retry-After': '5',
    });
  }
  return new Problem(
    500,
    'internal_error',
    'Something went wrong on the server. Its log has the cause, under this trace id.',
  );
}
