import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Collection } from '#libs/contracts/collections';
import { PageInfo } from '#libs/contracts/fields';
import { ItemListQuery } from '#libs/contracts/items';
import { Segment } from '#libs/contracts/location';
import { itemLink } from '#libs/contracts/place';
import { Collections } from '#src/library/collections/collections';
import { Segments } from '#src/library/content/segments';
import { Items } from '#src/library/items/items';
import { Problem } from '#src/platform/http/problem';
import { cursor, ItemBrief, link, target } from './fields.js';
import { partOfItem } from './part-of-item.js';
import { type Tool, tool } from './tool.js';

const page = { limit: z.int().min(1).max(100).default(25), cursor };

/** The tools that browse and read. */
@Injectable()
export class LibraryTools {
  constructor(
    private readonly collections: Collections,
    private readonly items: Items,
    private readonly segments: Segments,
  ) {}

  all(): Tool[] {
    return [this.listCollections(), this.listItems(), this.readItem()];
  }

  private listCollections(): Tool {
    return tool({
      name: 'list_collections',
      title: 'List collections',
      description: 'Lists the shows and folders of the library.',
      input: z.object(page),
      output: PageInfo.extend({
        collections: z.array(Collection.pick({ id: true, name: true, description: true, itemCount: true })),
      }),
      run: (query, { scope }) => this.collections.list(scope, query),
    });
  }

  private listItems(): Tool {
    return tool({
      name: 'list_items',
      title: 'List episodes and documents',
      description: 'Lists episodes and documents with their summaries, the most recently added first.',
      input: ItemListQuery.pick({ title: true, kind: true, sort: true }).extend({
        collectionId: target.collectionId,
        ...page,
      }),
      output: PageInfo.extend({ items: z.array(ItemBrief) }),
      run: async (query, { scope, origin }) => {
        const { items, ...info } = await this.items.list(scope, query);
        return { ...info, items: items.map((item) => ({ ...item, link: itemLink(origin, item.id) })) };
      },
    });
  }

  private readItem(): Tool {
    return tool({
      name: 'read_item',
      title: 'Read part of an item',
      description:
        'Reads a transcript or a document: a span of time, some pages, or all of it from the beginning. ' +
        'While `nextOffset` is not null there is more: call again with it as `offset`, and the same other arguments.',
      input: z.object({
        itemId: z.uuid(),
        start: z.number().min(0).optional().describe('Seconds into an episode'),
        end: z.number().min(0).optional(),
        page: z.int().min(1).optional().describe('A page of a document, from 1'),
        lastPage: z.int().min(1).optional().describe('Reads on to this page'),
        maxCharacters: z.int().min(100).max(100_000).default(12_000),
        offset: z.int().min(0).default(0),
      }),
      output: z.object({ title: z.string(), link, segments: z.array(Segment), nextOffset: z.int().nullable() }),
      run: async ({ itemId, ...part }, { scope, origin }) => {
        const item = await this.items.require(scope, itemId);
        const all = await this.segments.of(item);
        if (all.length === 0) throw Problem.conflict('no_text', `This item has no text yet. It is ${item.status}.`);
        if ((part.start ?? part.end) !== undefined && all.every(({ start }) => start === undefined))
          throw Problem.invalid('This item has no times. Leave out start and end.');
        if ((part.page ?? part.lastPage) !== undefined && all.every((segment) => segment.page === undefined))
          throw Problem.invalid('This item has no pages. Leave out page and lastPage.');
        const { segments, nextOffset } = partOfItem(all, part);
        return { title: item.title, link: itemLink(origin, item.id, segments[0]), segments, nextOffset };
      },
    });
  }
}
