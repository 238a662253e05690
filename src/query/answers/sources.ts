import { Injectable } from '@nestjs/common';
import type { Retrieved } from '#libs/answers/find';
import type { Sought } from '#libs/answers/question';
import { type Source, sourceKey } from '#libs/answers/source';
import { Passages } from '../indexing/passages.js';
import { Retriever } from '../retrieval/retriever.js';
import type { Inquiry } from './inquiry.js';

/** These held the evidence for about 0.9 of listeners' questions, and twice as many for 0.93. */
const PASSAGES = 14;
const PASSAGES_TO_RANK_ITEMS = 200;

/** Fetches, through search, the passages that an answer may draw on. */
@Injectable()
export class Sources {
  constructor(
    private readonly passages: Passages,
    private readonly retriever: Retriever,
  ) {}

  async find(inquiry: Inquiry, { text, speaker }: Sought): Promise<Retrieved> {
    const hits = await this.retrieve(inquiry, text, PASSAGES, speaker);
    return { hits, neighbours: await this.neighboursOf(inquiry, hits) };
  }

  /** Enough passages, best first, to tell which items have most on a subject. */
  across(inquiry: Inquiry, subject: string): Promise<Source[]> {
    return this.retrieve(inquiry, subject, PASSAGES_TO_RANK_ITEMS);
  }

  private async retrieve(
    { scope, itemId, collectionId, signal }: Inquiry,
    query: string,
    limit: number,
    speaker?: string,
  ): Promise<Source[]> {
    const filter = itemId ? { itemIds: [itemId], speaker } : { collectionId, speaker };
    const { passages } = await this.retriever.retrieve(scope, query, { filter, limit, signal });
    return passages.map(({ item, ordinal, text, spans }) => {
      return { itemId: item.id, title: item.title, language: item.language ?? undefined, ordinal, text, spans };
    });
  }

  private async neighboursOf({ scope }: Inquiry, hits: readonly Source[]): Promise<Source[]> {
    const known = new Set(hits.map(sourceKey));
    const beside = hits.flatMap((hit) => [-1, 1].map((offset) => ({ ...hit, ordinal: hit.ordinal + offset })));
    const wanted = new Map(beside.filter((each) => !known.has(sourceKey(each))).map((each) => [sourceKey(each), each]));
    const rows = await this.passages.at(scope, [...wanted.values()]);
    return rows.flatMap((row) => {
      const hit = wanted.get(sourceKey(row));
      return hit ? [{ ...row, title: hit.title, language: hit.language }] : [];
    });
  }
}
