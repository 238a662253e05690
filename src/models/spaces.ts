import { Injectable } from '@nestjs/common';
import type { Embedder } from '#libs/models/embedder';
import { RELEASED_SPACE } from '#libs/models/store/catalogue';
import { ModelProviders } from './model-providers.js';

export type SpaceModel = Pick<Embedder, 'space' | 'languages' | 'embed'>;

/** Short texts that are too odd to tell are mostly English. */
export function knows({ languages }: Pick<Embedder, 'languages'>, language: string | null | undefined): boolean {
  return languages?.includes(language ?? 'en') ?? true;
}

/** Says which embedding model a language belongs to, and which one made a stored vector. */
@Injectable()
export class Spaces {
  constructor(private readonly providers: ModelProviders) {}

  /** The spaces that items are put in. */
  get inUse(): string[] {
    const { embedder, multilingual } = this.providers;
    return multilingual ? [embedder.space, multilingual.space] : [embedder.space];
  }

  /** The main model stands in for the multilingual one until that is here, so that no item waits for it. */
  modelFor(language: string | null | undefined): SpaceModel {
    const { embedder, multilingual } = this.providers;
    return multilingual?.isReady && !knows(embedder, language) ? multilingual : embedder;
  }

  /** Whether the language's own model is still to come. */
  awaitsModel(language: string): boolean {
    const { embedder, multilingual } = this.providers;
    return multilingual?.isReady === false && !knows(embedder, language);
  }

  /** Whether an item may stay where it is. A worker that lacks the multilingual model must not undo another's work. */
  suits(space: string, language: string): boolean {
    return this.awaitsModel(language) ? this.inUse.includes(space) : space === this.modelFor(language).space;
  }

  /** The model that can embed a query for stored vectors, if it is here. Asking for the released one has it fetched. */
  modelOf(space: string): SpaceModel | undefined {
    const { embedder, multilingual } = this.providers;
    if (space === embedder.space) return embedder;
    const extra = space === RELEASED_SPACE ? this.providers.released() : multilingual;
    return extra?.space === space && extra.isReady ? extra : undefined;
  }
}
