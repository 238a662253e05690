import type { z } from 'zod';
import type { ProblemDetails } from './problem.js';
import { BASE_PATH, type ParamsOf, type ResponseOf, type RouteContract } from './route.js';

type QueryValue = string | number | boolean | undefined;

export interface CallInput<Contract extends RouteContract> {
  params?: ParamsOf<Contract>;
  query?: Contract extends { query: z.ZodObject } ? { [Name in keyof z.input<Contract['query']>]?: QueryValue } : never;
  body?: Contract extends { body: z.ZodType } ? z.input<Contract['body']> | FormData : never;
  signal?: AbortSignal;
}

/** The server refused or failed a request. */
export class ApiError extends Error {
  override readonly name = 'ApiError';

  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly traceId?: string,
  ) {
    super(detail);
  }

  /** A proxy in between may answer with a page of its own, so the body is not taken to be a problem. */
  static from(status: number, body: string): ApiError {
    try {
      const { code, detail, traceId } = JSON.parse(body) as Partial<ProblemDetails>;
      if (code && detail) return new ApiError(status, code, detail, traceId);
    } catch {
      // Reported below, by its status alone.
    }
    return new ApiError(status, 'unexpected_response', `The server answered with status ${status}.`);
  }
}

/** A typed client for any route contract. It runs in Node and in browsers. */
export class ApiClient {
  constructor(
    readonly origin: string,
    readonly headers: Record<string, string> = {},
  ) {}

  url<Contract extends RouteContract>(contract: Contract, { params, query }: CallInput<Contract> = {}): string {
    const values: Record<string, string> = params ?? {};
    const path = contract.path.replace(/:(\w+)/g, (_, name: string) => encodeURIComponent(values[name] ?? ''));
    const search = new URLSearchParams();
    for (const [name, value] of Object.entries<QueryValue>(query ?? {})) {
      if (value !== undefined) search.set(name, String(value));
    }
    return `${this.origin}${BASE_PATH}${path}${search.size > 0 ? `?${search.toString()}` : ''}`;
  }

  /** The successful response, unread: for streams and files. */
  async send<Contract extends RouteContract>(contract: Contract, input: CallInput<Contract> = {}): Promise<Response> {
    const body: unknown = input.body;
    const isJson = body !== undefined && !(body instanceof FormData);
    const response = await fetch(this.url(contract, input), {
      method: contract.method,
      headers: { ...this.headers, ...(isJson && { 'content-type': 'application/json' }) },
      body: isJson ? JSON.stringify(body) : body,
      signal: input.signal,
    });
    if (!response.ok) throw ApiError.from(response.status, await response.text());
    return response;
  }

  async call<Contract extends RouteContract>(
    contract: Contract,
    input?: CallInput<Contract>,
  ): Promise<ResponseOf<Contract>> {
    const response = await this.send(contract, input);
    return (response.status === 204 ? undefined : await response.json()) as ResponseOf<Contract>;
  }
}
