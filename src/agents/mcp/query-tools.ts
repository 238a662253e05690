import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Answer, AskRequest, Citation } from '#libs/contracts/ask';
import { Mention, MentionType, Opinion, Quote, Stance } from '#libs/contracts/insights';
import { Location } from '#libs/contracts/location';
import { itemLink } from '#libs/contracts/place';
import { SearchQuery, SearchResults } from '#libs/contracts/search';
import { validate } from '#src/platform/http/validate';
import { Answerer } from '#src/query/answers/answerer';
import { ItemInsights } from '#src/query/insights/item-insights';
import { Search } from '#src/query/search/search';
import { SimilarItems } from '#src/query/similar/similar-items';
import { cursor, ItemBrief, link, target } from './fields.js';
import { type Tool, tool } from './tool.js';

const PLACES_PER_MENTION = 3;

/** The tools that find things. */
@Injectable()
export class QueryTools {
  constructor(
    private readonly searcher: Search,
    private readonly answerer: Answerer,
    private readonly insights: ItemInsights,
    private readonly similarItems: SimilarItems,
  ) {}

  all(): Tool[] {
    return [this.search(), this.ask(), this.mentions(), this.similar()];
  }

  private search(): Tool {
    return tool({
      name: 'search',
      title: 'Search the library',
      description:
        'Finds passages in podcast transcripts and documents, by their words and their meaning. ' +
        'Each comes with its time or page. Use read_item to see what surrounds one.',
      input: z.object({
        query: SearchQuery.shape.q,
        ...target,
        mode: SearchQuery.shape.mode,
        speaker: SearchQuery.shape.speaker,
        limit: z.int().min(1).max(50).default(8),
        cursor,
      }),
      output: SearchResults.extend({
        hits: z.array(Location.extend({ itemId: z.uuid(), title: z.string(), text: z.string(), link })),
      }),
      run: async ({ query, ...options }, { scope, origin }) => {
        const results = await this.searcher.search(scope, validate(SearchQuery, { q: query, ...options }));
        return {
          ...results,
          hits: results.hits.map((hit) => ({ ...hit, link: itemLink(origin, hit.itemId, hit.at) })),
        };
      },
    });
  }

  private ask(): Tool {
    return tool({
      name: 'ask',
      title: 'Ask the library',
      description:
        'Answers a question from the library, with citations. "List every…" and "summarise" read the whole item. ' +
        'The question must stand alone, since no earlier one is remembered. It counts against the monthly quota.',
      input: z.object({ question: AskRequest.shape.question, ...target }),
      output: Answer.omit({ conversationId: true }).extend({ citations: z.array(Citation.extend({ link })) }),
      run: async (question, { scope, origin, signal }) => {
        const { answer } = await this.answerer.answer(scope, question, { signal });
        const citations = answer.citations.map((cited) => ({ ...cited, link: itemLink(origin, cited.itemId, cited) }));
        return { ...answer, citations };
      },
    });
  }

  private mentions(): Tool {
    return tool({
      name: 'get_mentions',
      title: 'List what an item mentions',
      description:
        'Lists the websites, books, people, products and places in one item, most notable first, ' +
        'each with whether it is praised or criticised and the sentences that show it.',
      input: z.object({
        itemId: z.uuid(),
        type: MentionType.optional(),
        recommended: z.boolean().optional().describe('Only what a speaker or author recommends'),
        site: z.boolean().optional().describe('Only websites, including those that are named without an address'),
        stance: Stance.optional(),
        limit: z.int().min(1).max(500).default(50),
      }),
      output: z.object({
        total: z.int(),
        mentions: z.array(
          Mention.extend({
            opinions: z.array(Opinion.extend({ link })),
            locations: z.array(Quote.extend({ link })).describe('The first few'),
          }),
        ),
      }),
      run: async ({ itemId, limit, ...filter }, { scope, origin }) => {
        const all = await this.insights.mentions(scope, itemId, filter);
        const mentions = all.slice(0, limit).map(({ locations, opinions, ...mention }) => ({
          ...mention,
          opinions: opinions.map((at) => ({ ...at, link: itemLink(origin, itemId, at) })),
          locations: locations
            .slice(0, PLACES_PER_MENTION)
            .map((at) => ({ ...at, link: itemLink(origin, itemId, at) })),
        }));
        return { total: all.length, mentions };
      },
    });
  }

  private similar(): Tool {
    return tool({
      name: 'get_similar_items',
      title: 'Find similar items',
      description: 'Finds the episodes and documents most like one item, and the topics that they share with it.',
      input: z.object({
        itemId: z.uuid(),
        collectionId: target.collectionId,
        limit: z.int().min(1).max(30).default(3),
      }),
      output: z.object({ items: z.array(ItemBrief.extend({ sharedTopics: z.array(z.string()) })) }),
      run: async ({ itemId, ...query }, { scope, origin }) => {
        const similar = await this.similarItems.find(scope, [itemId], query);
        return {
          items: similar.map(({ item, sharedTopics }) => ({ ...item, sharedTopics, link: itemLink(origin, item.id) })),
        };
      },
    });
  }
}
