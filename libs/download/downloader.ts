import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Agent, fetch, type Headers, type Response } from 'undici';
import { ItemFailure } from '../contracts/item-failure.js';
import { inMegabytes } from '../units/bytes.js';
import { type AddressRules, guardedAgent } from './address-guard.js';
import { authorizationOf, withoutPassword } from './credentials.js';
import { DownloadFailure, networkFailure, statusFailure } from './download-failure.js';

export interface DownloaderOptions extends AddressRules {
  userAgent: string;
  /** How long a server may send nothing. */
  silenceMs?: number;
  retryDelaysMs?: readonly number[];
}

export interface DownloadOptions {
  /** Counted after decompression. */
  maxBytes: number;
  maxSeconds: number;
  headers?: Record<string, string>;
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export interface Download {
  /** Where the content was found, after redirects. */
  url: string;
  /** Where to ask in future: the end of the permanent redirects. */
  permanentUrl: string;
  /** The answer to a conditional request was 304, and there is no content. */
  unchanged: boolean;
  headers: Headers;
}

/** Podcast statistics services chain their redirects; seven in a row have been seen. */
const MAX_REDIRECTS = 20;
const REDIRECTS = [301, 302, 303, 307, 308];
const PERMANENT = [301, 308];

/** Fetches addresses that users supply, within limits on size, time, redirects and where it may connect. */
export class Downloader {
  private readonly agent: Agent;

  constructor(private readonly options: DownloaderOptions) {
    this.agent = guardedAgent(options);
  }

  toFile(url: string, path: string, options: DownloadOptions): Promise<Download> {
    return this.withRetries(url, options, (content) => pipeline(content, createWriteStream(path)));
  }

  async toBuffer(url: string, options: DownloadOptions): Promise<Download & { bytes: Buffer }> {
    let chunks: Uint8Array[] = [];
    const download = await this.withRetries(url, options, async (content) => {
      chunks = [];
      for await (const chunk of content) chunks.push(chunk);
    });
    return { ...download, bytes: Buffer.concat(chunks) };
  }

  close(): Promise<void> {
    return this.agent.destroy();
  }

  private async withRetries(
    url: string,
    options: DownloadOptions,
    save: (content: AsyncIterable<Uint8Array>) => Promise<void>,
  ): Promise<Download> {
    const deadline = AbortSignal.timeout(options.maxSeconds * 1000);
    const signal = options.signal ? AbortSignal.any([options.signal, deadline]) : deadline;
    const delays = [...(this.options.retryDelaysMs ?? [500, 3_000])];
    for (;;) {
      try {
        return await this.attempt(new URL(url), { ...options, signal }, save);
      } catch (error) {
        options.signal?.throwIfAborted();
        if (deadline.aborted) throw new DownloadFailure(`The download took more than ${options.maxSeconds} seconds.`);
        const delay = delays.shift();
        if (!(error instanceof DownloadFailure && error.transient) || delay === undefined) throw error;
        await sleep(delay, undefined, { signal }).catch(() => {});
      }
    }
  }

  private async attempt(
    first: URL,
    options: DownloadOptions,
    save: (content: AsyncIterable<Uint8Array>) => Promise<void>,
  ): Promise<Download> {
    let url = first;
    let permanentUrl = first;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const response = await this.request(url, options);
      const { status, headers } = response;
      try {
        if (!REDIRECTS.includes(status)) {
          if (response.ok) await save(readWithin(response, url, options));
          else if (status !== 304 || !isConditional(options)) throw statusFailure(url, status);
          return { url: url.href, permanentUrl: permanentUrl.href, unchanged: status === 304, headers };
        }
      } finally {
        await response.body?.cancel().catch(() => {});
      }
      const next = redirectTarget(url, headers.get('location'));
      if (permanentUrl === url && PERMANENT.includes(status)) permanentUrl = next;
      url = next;
    }
    throw new DownloadFailure(`${first.host} redirected more than ${MAX_REDIRECTS} times.`);
  }

  private request(url: URL, { headers, signal }: DownloadOptions): Promise<Response> {
    if (!/^https?:$/.test(url.protocol))
      throw new DownloadFailure(`Only http and https addresses can be fetched, not ${url.protocol}`);
    const silenceMs = this.options.silenceMs ?? 60_000;
    const dispatcher = this.agent.compose(
      (dispatch) => (request, handler) =>
        dispatch({ ...request, headersTimeout: silenceMs, bodyTimeout: silenceMs }, handler),
    );
    return fetch(withoutPassword(url), {
      dispatcher,
      redirect: 'manual',
      headers: { 'user-agent': this.options.userAgent, ...authorizationOf(url), ...headers },
      signal,
    }).catch((error: unknown) => Promise.reject(networkFailure(url, error)));
  }
}

function isConditional({ headers = {} }: DownloadOptions): boolean {
  return Object.keys(headers).some((name) => name.startsWith('if-'));
}

function redirectTarget(from: URL, location: string | null): URL {
  // Headers arrive as Latin-1, and servers write letters such as é into this one as UTF-8.
  const target = Buffer.from(location ?? '', 'latin1').toString();
  if (!location || !URL.canParse(target, from.href))
    throw new DownloadFailure(`${from.host} redirected to an invalid address.`);
  return new URL(target, from);
}

async function* readWithin(
  response: Response,
  url: URL,
  { maxBytes, onProgress }: DownloadOptions,
): AsyncIterable<Uint8Array> {
  const tooLarge = new ItemFailure('too_large', `The download is larger than the limit of ${inMegabytes(maxBytes)}.`);
  const expected = Number(response.headers.get('content-length'));
  if (expected > maxBytes) throw tooLarge;
  let received = 0;
  try {
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      received += chunk.length;
      if (received > maxBytes) throw tooLarge;
      if (expected > 0) onProgress?.(received / expected);
      yield chunk;
    }
  } catch (error) {
    throw error === tooLarge ? tooLarge : networkFailure(url, error);
  }
}
