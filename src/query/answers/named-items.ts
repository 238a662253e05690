import { Injectable } from '@nestjs/common';
import { isLatest, itemNameIn, mostAbout, titled } from '#libs/answers/named-item';
import type { Inquiry } from './inquiry.js';
import { Shelf, type ShelvedItem } from './shelf.js';
import { Sources } from './sources.js';

export interface Named {
  name: string;
  /** Undefined when the question names an episode that is not here. */
  item: ShelvedItem | undefined;
  /** The question, as it would be put to that item alone. */
  rest: string;
}

/** Resolves "the Kubernetes episode" to an item: by its title, or else by what it talks about most. */
@Injectable()
export class NamedItems {
  constructor(
    private readonly shelf: Shelf,
    private readonly sources: Sources,
  ) {}

  async in(inquiry: Inquiry): Promise<Named | undefined> {
    const naming = itemNameIn(inquiry.question);
    if (!naming) return undefined;
    const { name, rest, isCertain } = naming;
    const { items: all } = await this.shelf.items(inquiry);
    const episodes = all.filter(({ kind }) => kind === 'episode');
    // A transcript with neither times nor names is stored as a document.
    const items = isCertain && episodes.length > 0 ? episodes : all;
    if (isLatest(name)) return items[0] && !inquiry.itemId ? { name, rest, item: items[0] } : undefined;

    const byTitle = [items, all].map((each) => titled(name, each)).find((found) => found.length > 0) ?? [];
    if (byTitle.length === 1) return { name, rest, item: byTitle[0] };
    if (!isCertain) return undefined;
    const eligible = new Map((byTitle.length > 0 ? byTitle : items).map((item) => [item.itemId, item]));
    const passages = (await this.sources.across(inquiry, name)).filter(({ itemId }) => eligible.has(itemId));
    return { name, rest, item: eligible.get(mostAbout(name, passages) ?? '') ?? byTitle[0] };
  }
}
