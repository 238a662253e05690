import { setTimeout as sleep } from 'node:timers/promises';
import {
  BrokenCircuitError,
  circuitBreaker,
  type CircuitBreakerPolicy,
  ConsecutiveBreaker,
  handleWhen,
} from 'cockatiel';
import OpenAI, { type ClientOptions } from 'openai';
import { Agent } from 'undici';
import { z } from 'zod';
import { type CallOptions, ProviderError } from '../call.js';
import { startMeter, type UsageFigures } from '../metered.js';
import { isTransient, OUTAGE_WAIT_MS, refusalIn, toProviderError } from './failures.js';

export interface OpenAiServiceOptions {
  /** With its `/v1`. OpenAI's by default. */
  baseUrl?: string;
  /** Local servers need none. */
  apiKey?: string;
  /** The longest wait for a reply, or for the next piece of a streamed one. Two minutes by default. */
  timeoutMs?: number;
  /** The wait before the first retry, doubled for the second. Half a second by default. */
  retryDelayMs?: number;
  /** How long a model that keeps failing is left alone. 30 seconds by default. */
  pauseMs?: number;
}

/** One try at a request. */
export interface Attempt {
  client: OpenAI;
  signal: AbortSignal;
  /** To be filled in from the reply. */
  usage: UsageFigures;
  /** Restarts the time-out, when a piece of the reply has come. */
  heard(this: void): void;
}

const OPENAI_URL = 'https://api.openai.com/v1';
const RETRIES = 2;
const FAILURES_BEFORE_PAUSE = 5;
/** A longer wait is left to the caller, which may have someone waiting or a queue to go back to. */
const LONGEST_RETRY_WAIT_MS = 10_000;
/** Node's fetch gives up on a silent server after this long, whatever its caller would wait. */
const FETCH_PATIENCE_MS = 300_000;
const LISTING_TIMEOUT_MS = 10_000;

const ModelList = z.object({ data: z.array(z.object({ id: z.string(), shutdown_date: z.string().nullish() })) });

/** An OpenAI-compatible server, with time-outs, retries of what may pass, and a circuit breaker for each model. */
export class OpenAiService {
  readonly hostname: string;
  private readonly client: OpenAI;
  private readonly breakers = new Map<string, CircuitBreakerPolicy>();
  private readonly timeoutMs: number;
  private readonly pauseMs: number;

  constructor(private readonly options: OpenAiServiceOptions = {}) {
    const { baseUrl = OPENAI_URL, apiKey } = options;
    // Otherwise fetch would refuse the header, in an error that quotes it.
    if (/[^ -~]/.test(apiKey ?? ''))
      throw new Error('The API key holds a line break or a character that is not ASCII.');
    this.hostname = new URL(baseUrl).hostname;
    this.timeoutMs = options.timeoutMs ?? 120_000;
    this.pauseMs = options.pauseMs ?? OUTAGE_WAIT_MS;
    this.client = new OpenAI({
      baseURL: baseUrl,
      // Everything is given, or the SDK would send the environment's OpenAI credentials to whatever server this is.
      apiKey: apiKey || 'none',
      organization: null,
      project: null,
      defaultHeaders: apiKey ? {} : { Authorization: null },
      // The SDK would retry billing errors too.
      maxRetries: 0,
      timeout: 2 * this.timeoutMs,
      fetchOptions: this.timeoutMs > FETCH_PATIENCE_MS ? patientFetch() : undefined,
      logLevel: 'off',
    });
  }

  /** Undefined too for a server that does not list its models, or a key that may not. */
  async shutdownDate(model: string): Promise<string | undefined> {
    const listed = await this.client.get('/models', { timeout: LISTING_TIMEOUT_MS }).catch(() => undefined);
    const entry = ModelList.safeParse(listed).data?.data.find(({ id }) => id === model);
    return entry?.shutdown_date?.slice(0, 10);
  }

  async call<Result>(
    model: string,
    options: CallOptions,
    request: (attempt: Attempt) => Promise<Result>,
  ): Promise<Result> {
    const results: Result[] = [];
    const once = async function* (attempt: Attempt): AsyncGenerator<Result> {
      yield await request(attempt);
    };
    for await (const result of this.stream(model, options, once)) results.push(result);
    return results[0] as Result;
  }

  /** A stream is retried only until its first piece, since the caller may have shown that. */
  async *stream<Piece>(
    model: string,
    options: CallOptions,
    request: (attempt: Attempt) => AsyncIterable<Piece>,
  ): AsyncGenerator<Piece> {
    const { first, rest } = await this.withRetries(model, options.signal, async () => {
      const pieces = this.attempt(model, options, request);
      return { first: await pieces.next(), rest: pieces };
    });
    try {
      if (!first.done) yield first.value;
      yield* rest;
    } finally {
      await rest.return();
    }
  }

  private async *attempt<Piece>(
    model: string,
    options: CallOptions,
    request: (attempt: Attempt) => AsyncIterable<Piece>,
  ): AsyncGenerator<Piece, void> {
    const stop = new AbortController();
    const abort = (): void => stop.abort();
    const timer = setTimeout(abort, this.timeoutMs);
    options.signal?.addEventListener('abort', abort);
    const meter = startMeter({ provider: 'openai', model }, options);
    let succeeded = false;
    try {
      options.signal?.throwIfAborted();
      yield* request({ client: this.client, signal: stop.signal, usage: meter.usage, heard: () => timer.refresh() });
      succeeded = true;
    } catch (error) {
      options.signal?.throwIfAborted();
      if (stop.signal.aborted) throw new ProviderError('The model service took too long to reply.', OUTAGE_WAIT_MS);
      throw toProviderError(error, model, this.options.apiKey);
    } finally {
      clearTimeout(timer);
      options.signal?.removeEventListener('abort', abort);
      meter.finish(succeeded);
    }
  }

  private async withRetries<Result>(
    model: string,
    signal: AbortSignal | undefined,
    attempt: () => Promise<Result>,
  ): Promise<Result> {
    for (let retries = 0; ; retries++) {
      signal?.throwIfAborted();
      try {
        return await this.breaker(model).execute(attempt);
      } catch (error) {
        if (error instanceof BrokenCircuitError) {
          throw new ProviderError('The model service keeps failing, so requests are paused.', this.pauseMs);
        }
        const wait = refusalIn(error)?.retryAfterMs ?? this.backoff(retries);
        if (!isTransient(error) || retries === RETRIES || wait > LONGEST_RETRY_WAIT_MS) throw error;
        await sleep(wait, undefined, { signal }).catch(() => {});
      }
    }
  }

  /** With jitter, so that jobs which failed together do not come back together. */
  private backoff(retries: number): number {
    return (this.options.retryDelayMs ?? 500) * 2 ** retries * (0.75 + Math.random() / 2);
  }

  private breaker(model: string): CircuitBreakerPolicy {
    const breaker =
      this.breakers.get(model) ??
      circuitBreaker(handleWhen(isTransient), {
        halfOpenAfter: this.pauseMs,
        breaker: new ConsecutiveBreaker(FAILURES_BEFORE_PAUSE),
      });
    this.breakers.set(model, breaker);
    return breaker;
  }
}

function patientFetch(): ClientOptions['fetchOptions'] {
  // Node's types describe its own copy of undici, which takes this one's agents as well.
  return { dispatcher: new Agent({ headersTimeout: 0, bodyTimeout: 0 }) } as unknown as ClientOptions['fetchOptions'];
}
