import { EnvHttpProxyAgent, fetch, type Response } from 'undici';
import type { ModelFile } from './catalogue.js';
import { FetchFailure } from './fetch-failure.js';

export interface HubOptions {
  endpoint?: string;
  token?: string;
  /** Where GitHub serves its repositories' files. */
  githubEndpoint?: string;
}

export const DEFAULT_HUB = 'https://huggingface.co';
const DEFAULT_GITHUB = 'https://raw.githubusercontent.com';
const CONNECT_MS = 10_000;
/** A mirror that does not have a file yet is silent while it fetches it. */
const SILENCE_MS = 300_000;

/** Hugging Face's hub or a mirror of it, and GitHub, through the proxy that `HTTPS_PROXY` names. */
export class Hub {
  private readonly endpoint: string;
  private agent: EnvHttpProxyAgent | undefined;

  constructor(private readonly options: HubOptions) {
    this.endpoint = (options.endpoint ?? DEFAULT_HUB).replace(/\/+$/, '');
  }

  addressOf(repository: string, revision: string, path: string): string {
    return `${this.endpoint}/${repository}/resolve/${encodeURIComponent(revision)}/${path}`;
  }

  githubAddressOf(repository: string, revision: string, path: string): string {
    return `${this.options.githubEndpoint ?? DEFAULT_GITHUB}/${repository}/${revision}/${path}`;
  }

  /** The file from byte `from`, or from its start if the status is not 206. */
  async get(address: string, from: number, signal: AbortSignal): Promise<Response> {
    const headers = from > 0 ? { range: `bytes=${from}-` } : undefined;
    const response = await this.request(address, { headers, signal });
    if (response.ok) return response;
    await response.body?.cancel();
    throw refusal(address, response.status);
  }

  /** What the hub says of a file, and the commit that the revision now stands for. Undefined if there is no such file. */
  async describe(
    repository: string,
    revision: string,
    path: string,
    signal: AbortSignal,
  ): Promise<{ file: ModelFile; commit: string } | undefined> {
    let address = this.addressOf(repository, revision, path);
    const head = (): Promise<Response> => this.request(address, { method: 'HEAD', redirect: 'manual', signal });
    let response = await head();
    // A large file is described by the redirect to it. Any other redirect stays on the hub.
    for (let hops = 0; hops < 5 && response.headers.get('location')?.startsWith('/'); hops++) {
      address = new URL(response.headers.get('location')!, address).href;
      response = await head();
    }
    const { status, headers } = response;
    if (status === 404) return undefined;
    if (status >= 400) throw refusal(address, status);
    const sha256 = /\b[0-9a-f]{64}\b/.exec(headers.get('x-linked-etag') ?? headers.get('etag') ?? '')?.[0];
    const bytes = Number(headers.get('x-linked-size') ?? headers.get('content-length'));
    return { file: { path, bytes, sha256 }, commit: headers.get('x-repo-commit') ?? revision };
  }

  private async request(
    address: string,
    init: { method?: string; redirect?: 'manual'; headers?: Record<string, string>; signal: AbortSignal },
  ): Promise<Response> {
    const { token } = this.options;
    // Fetch drops the token at a redirect to another origin.
    const authorization = token && address.startsWith(`${this.endpoint}/`) && { authorization: `Bearer ${token}` };
    const headers = { 'accept-encoding': 'identity', ...authorization, ...init.headers };
    this.agent ??= new EnvHttpProxyAgent({
      connectTimeout: CONNECT_MS,
      headersTimeout: SILENCE_MS,
      bodyTimeout: SILENCE_MS,
    });
    try {
      return await fetch(address, { ...init, headers, dispatcher: this.agent });
    } catch (error) {
      init.signal.throwIfAborted();
      const { code, message } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      const advice =
        'Check the network and HTTPS_PROXY, or run `earmark models pull` on a machine that has a network and copy its folder of models here.';
      throw new FetchFailure(`${new URL(address).host} cannot be reached (${code ?? message}). ${advice}`, true);
    }
  }
}

function refusal(address: string, status: number): FetchFailure {
  const { host, pathname } = new URL(address);
  if (status === 401 || status === 403)
    return new FetchFailure(
      `${host} refused access (HTTP ${status}). Check the repository's name, and HF_TOKEN.`,
      true,
    );
  if (status === 404) return new FetchFailure(`${host} does not have ${pathname} (HTTP 404).`, true);
  return new FetchFailure(`${host} answered with HTTP ${status}. Try again later.`, status !== 416);
}
