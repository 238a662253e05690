import { Injectable } from '@nestjs/common';
import { type Sought, termToDefine } from '#libs/answers/question';
import type { Compare, Hit, Retrieved } from '#libs/answers/rank';
import { type Source, sourceKey } from '#libs/answers/source';
import { ProviderError } from '#libs/models/call';
import { Models } from '#src/models/models';
import { Passages } from '../indexing/passages.js';
import { type Retrieval, Retriever } from '../retrieval/retriever.js';
import type { Inquiry } from './inquiry.js';

export interface Found extends Retrieved {
  compare: Compare;
}

/** The sentences of these are ranked, and a chat model gets as many of them as its budget allows. */
const PASSAGES = 12;
const DEFINITIONS = 3;
const PASSAGES_TO_RANK_ITEMS = 200;

/** Fetches, through search, the passages that an answer may draw on. */
@Injectable()
export class Sources {
  constructor(
    private readonly passages: Passages,
    private readonly retriever: Retriever,
    private readonly models: Models,
  ) {}

  async find(inquiry: Inquiry, { text, speaker }: Sought): Promise<Found> {
    const { passages, queryVector } = await this.retrieve(inquiry, text, PASSAGES, speaker);
    // In an item about spaCy every passage names it, so the few that say what it is are looked up by that wording.
    const term = termToDefine(text);
    const defining = term ? (await this.retrieve(inquiry, `"${term} is"`, DEFINITIONS)).passages : [];
    const unique = new Map(
      [...passages.slice(0, 1), ...defining, ...passages].map(toHit).map((hit) => [sourceKey(hit), hit]),
    );
    const hits = [...unique.values()];
    return {
      hits,
      neighbours: await this.neighboursOf(inquiry, hits),
      isMultilingual: this.models.embedder(inquiry.scope.workspaceId).languages === undefined,
      compare: (texts) => this.cosines(inquiry, queryVector, texts),
    };
  }

  /** Enough passages, best first, to tell which items have most on a subject. */
  async across(inquiry: Inquiry, subject: string): Promise<Hit[]> {
    return (await this.retrieve(inquiry, subject, PASSAGES_TO_RANK_ITEMS)).passages.map(toHit);
  }

  private retrieve(
    { scope, itemId, collectionId, signal }: Inquiry,
    text: string,
    limit: number,
    speaker?: string,
  ): Promise<Retrieval> {
    const filter = itemId ? { itemIds: [itemId], speaker } : { collectionId, speaker };
    return this.retriever.retrieve(scope, text, { filter, limit, signal });
  }

  private async neighboursOf({ scope }: Inquiry, hits: readonly Hit[]): Promise<Source[]> {
    const known = new Set(hits.map(sourceKey));
    const beside = hits.flatMap((hit) => [-1, 1].map((offset) => ({ ...hit, ordinal: hit.ordinal + offset })));
    const wanted = new Map(beside.filter((each) => !known.has(sourceKey(each))).map((each) => [sourceKey(each), each]));
    const rows = await this.passages.at(scope, [...wanted.values()]);
    return rows.flatMap((row) => {
      const hit = wanted.get(sourceKey(row));
      return hit ? [{ ...row, title: hit.title, language: hit.language }] : [];
    });
  }

  /** Undefined when a hosted embedder is down, and sentences are then ranked by their words alone. */
  private async cosines(
    { scope, signal }: Inquiry,
    query: Float32Array | undefined,
    texts: string[],
  ): Promise<number[] | undefined> {
    if (!query) return undefined;
    try {
      const vectors = await this.models.embedder(scope.workspaceId).embed(texts, { purpose: 'query', signal });
      return vectors.map((vector) => vector.reduce((sum, value, at) => sum + value * (query[at] ?? 0), 0));
    } catch (error) {
      if (error instanceof ProviderError) return undefined;
      throw error;
    }
  }
}

function toHit({ item, ordinal, text, spans, cosine }: Retrieval['passages'][number]): Hit {
  return { itemId: item.id, title: item.title, language: item.language ?? undefined, ordinal, text, spans, cosine };
}
