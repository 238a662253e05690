import { Injectable } from '@nestjs/common';
import { ProviderError } from '#libs/models/call';
import type { Embedder } from '#libs/models/embedder';
import { Models } from '#src/models/models';
import { log } from '#src/platform/logging/log';
import { type Selection, Selector, type SpacePart } from './selection.js';

/** A query's vector in one space, with the part of the selection that it can be compared with. */
export interface Probe extends SpacePart, Pick<Embedder, 'languages'> {
  vector: Float32Array;
}

export interface Probes {
  probes: Probe[];
  /** Why some of the selection has no probe: its model failed, or is not here. */
  gap: 'failed' | 'absent' | undefined;
}

/** A hosted embedder is retried for longer than anyone waits for a search. */
const PATIENCE_MS = 10_000;

/** Embeds a query once for each space that a search covers. */
@Injectable()
export class QueryEmbedder {
  constructor(
    private readonly models: Models,
    private readonly selector: Selector,
  ) {}

  async embed(selection: Selection, text: string, signal: AbortSignal | undefined): Promise<Probes> {
    const results = await Promise.all(
      (await this.selector.spacesOf(selection)).map(async (part) => {
        const embedder = this.models.embedderOf(selection.scope.workspaceId, part.space);
        if (!embedder) return 'absent';
        const vector = await embedPatiently(embedder, text, signal);
        return vector ? { ...part, languages: embedder.languages, vector } : 'failed';
      }),
    );
    return {
      probes: results.filter((result) => typeof result === 'object'),
      gap: (['failed', 'absent'] as const).find((gap) => results.includes(gap)),
    };
  }
}

async function embedPatiently(
  embedder: Embedder,
  text: string,
  signal: AbortSignal | undefined,
): Promise<Float32Array | undefined> {
  const patience = AbortSignal.timeout(PATIENCE_MS);
  try {
    const options = { purpose: 'query', signal: signal ? AbortSignal.any([signal, patience]) : patience } as const;
    return (await embedder.embed([text], options))[0];
  } catch (error) {
    if (!(error instanceof ProviderError || patience.aborted)) throw error;
    log.warn({ err: error, space: embedder.space }, 'A query could not be embedded, so it was searched by keywords');
    return undefined;
  }
}
