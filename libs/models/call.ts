/** What one call to a model took. A figure is absent when the model does not report it. */
export interface ModelUsage {
  /** Its name in the table of providers. */
  provider: string;
  model: string;
  inputTokens?: number;
  outputTokens?: number;
  audioSeconds?: number;
  costUsd?: number;
  latencyMs: number;
  succeeded: boolean;
}

export interface CallOptions {
  signal?: AbortSignal;
  onUsage?: (usage: ModelUsage) => void;
}

/** A model that its service may withdraw. */
export interface Retiring {
  /** The day, such as 2027-02-26, if the service has announced one. */
  shutdownDate?(): Promise<string | undefined>;
}

/** A hosted model failed. The message is safe to show; the provider's own words stay in `cause`. */
export class ProviderError extends Error {
  override readonly name = 'ProviderError';

  constructor(
    message: string,
    /** Set for an outage or a rate limit, which waiting can mend; undefined when it cannot. */
    readonly retryAfterMs: number | undefined,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
