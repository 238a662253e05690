import { isNativeError } from 'node:util/types';
import { APIConnectionError, APIError } from 'openai';
import { ProviderError } from '../call.js';

/** How long a caller is told to wait out an outage when the service does not say. */
export const OUTAGE_WAIT_MS = 30_000;
const LONGEST_WAIT_MS = 3_600_000;

const BILLING_CODES = new Set([
  'insufficient_quota',
  'credit_balance_exhausted',
  'organization_spend_limit_exceeded',
  'project_spend_limit_exceeded',
  'organization_usage_limit_exceeded',
]);
const TOO_LONG =
  /context_length_exceeded|exceed_context_size|max_tokens_per_request|maximum context length|input is too large/;

/** What a service said when it refused a request. It is for deciding what to do next, and never for showing. */
export interface Refusal {
  status: number | undefined;
  /** The error's type, code, parameter and message. */
  words: string;
  retryAfterMs: number | undefined;
}

export function refusalIn(error: unknown): Refusal | undefined {
  const cause = error instanceof ProviderError ? error.cause : undefined;
  return cause instanceof RefusalError ? cause.refusal : undefined;
}

/** The words with which a request was refused for its parameters, if it was. */
export function complaintIn(error: unknown): string | undefined {
  const refusal = refusalIn(error);
  const aboutParameters = refusal?.status === 400 || refusal?.status === 422;
  return aboutParameters && !isTooLong(refusal) ? refusal.words : undefined;
}

export function isTooLong({ status, words }: Refusal): boolean {
  return status === 413 || TOO_LONG.test(words);
}

export function isTransient(error: unknown): error is ProviderError & { retryAfterMs: number } {
  return error instanceof ProviderError && error.retryAfterMs !== undefined;
}

export function unusableReply(what: string, cause?: unknown): ProviderError {
  return new ProviderError(`The model service's reply could not be used: ${what}.`, undefined, { cause });
}

/** Says what went wrong in our own words. The cause goes to logs, so the key is struck from it. */
export function toProviderError(error: unknown, model: string, apiKey: string | undefined): ProviderError {
  if (error instanceof ProviderError) return error;
  if (error instanceof APIConnectionError || isBrokenConnection(error)) {
    return new ProviderError('The model service could not be reached.', OUTAGE_WAIT_MS, { cause: error });
  }
  if (!(error instanceof APIError)) return unusableReply('it is not in the OpenAI format', error);

  const { status, headers, type, code, param, message } = error as APIError;
  const words = [type, code, param, message].filter(Boolean).join(' ');
  const refusal = {
    status,
    words: apiKey ? words.replaceAll(apiKey, '[key]') : words,
    retryAfterMs: retryAfter(headers),
  };
  const billing = status === 402 || BILLING_CODES.has(type ?? '') || BILLING_CODES.has(code ?? '');
  const lasting = billing
    ? "The model service's account is out of credit or past its spending limit."
    : lastingCause(refusal, model);
  const options = { cause: new RefusalError(refusal) };
  if (lasting) return new ProviderError(lasting, undefined, options);
  const passing = status === 429 ? 'The model service is limiting requests.' : 'The model service is having trouble.';
  return new ProviderError(passing, refusal.retryAfterMs ?? OUTAGE_WAIT_MS, options);
}

/** Undefined for trouble that passes. An error in the middle of a stream has no status, and is of that kind. */
function lastingCause(refusal: Refusal, model: string): string | undefined {
  const { status } = refusal;
  if (isTooLong(refusal)) return `The request was too long for the model ${model}.`;
  if (status === undefined || status >= 500 || [408, 409, 429].includes(status)) return undefined;
  if (status === 401 || status === 403) return 'The model service refused the API key. Check it and what it may use.';
  if (status === 404)
    return `The model service has no model ${model} at that address. Check both settings; the model may also be retired, or not yet downloaded.`;
  return `The model service refused the request (HTTP ${status}).`;
}

/** How fetch reports a connection that is lost in the middle of a reply. */
function isBrokenConnection(error: unknown): boolean {
  return isNativeError(error) && error.name === 'TypeError' && error.cause !== undefined;
}

function retryAfter(headers: Headers | undefined): number | undefined {
  const header = headers?.get('retry-after') ?? '';
  const inSeconds = /^[\d.]+$/.test(header);
  const wait = [
    Number.parseFloat(headers?.get('retry-after-ms') ?? ''),
    inSeconds ? Number(header) * 1000 : Date.parse(header) - Date.now(),
  ].find(Number.isFinite);
  return wait === undefined ? undefined : Math.min(LONGEST_WAIT_MS, Math.max(0, wait));
}

class RefusalError extends Error {
  override readonly name = 'RefusalError';

  constructor(readonly refusal: Refusal) {
    super(refusal.words);
  }
}
