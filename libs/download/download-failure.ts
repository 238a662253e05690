import { STATUS_CODES } from 'node:http';
import { ItemFailure } from '../contracts/item-failure.js';
import { AddressRefused } from './address-guard.js';

export class DownloadFailure extends ItemFailure {
  constructor(
    message: string,
    /** Whether the same request might work in a moment. */
    readonly transient: boolean = false,
    options?: ErrorOptions,
  ) {
    super('download_failed', message, options);
  }
}

const NETWORK_CAUSES: [code: RegExp, phrase: string, transient: boolean][] = [
  [/^ENOTFOUND$/, 'is not a known host name', false],
  [/^EAI_AGAIN$/, 'could not be looked up', true],
  [/^ECONNREFUSED$/, 'refused the connection', false],
  [/CERT|TLS|SSL|SIGNATURE/, 'has a certificate that cannot be trusted', false],
  [/TIMEOUT|TIMEDOUT/, 'did not answer in time', true],
];

export function statusFailure(url: URL, status: number): DownloadFailure {
  const transient = status >= 500 || status === 408 || status === 429;
  return new DownloadFailure(`${url.host} answered ${status} ${STATUS_CODES[status] ?? ''}`.trim() + '.', transient);
}

/** Messages name the host alone, since the address of a private feed holds its secret. */
export function networkFailure(url: URL, error: unknown): DownloadFailure {
  const cause = (error instanceof Error ? (error.cause ?? error) : error) as { code?: string };
  if (cause instanceof AddressRefused) {
    return new DownloadFailure(
      `${url.hostname} is a private or local address, which Earmark does not fetch from. ` +
        'The operator can allow it with EARMARK_ALLOW_PRIVATE_URLS.',
    );
  }
  const [, phrase = 'broke off the connection', transient = true] =
    NETWORK_CAUSES.find(([code]) => code.test(cause.code ?? '')) ?? [];
  return new DownloadFailure(`${url.host} ${phrase}.`, transient, { cause });
}
