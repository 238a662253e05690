import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { type NoteLink, noteLinks } from '#libs/feeds/note-links';
import type { ItemText } from '#libs/insights/read-item';
import type { Passage } from '#libs/text/passage';
import type { ItemEntity } from '#src/library/items/item.entity';
import { Database } from '#src/platform/database/database';

const SIBLINGS = 3;
/** About four hours of talk. */
const SIBLING_CHARACTERS = 200_000;

/** The links of the show notes that came with the item from its feed, and those written in its description. */
export function linksOf({ links, description }: ItemEntity): NoteLink[] {
  return [...(links.notes ?? []), ...noteLinks(description ?? '')];
}

/** Gathers all that a reading of an item looks at. */
@Injectable()
export class ItemTexts {
  constructor(private readonly database: Database) {}

  async of(item: ItemEntity, passages: readonly Passage[]): Promise<ItemText> {
    const { title, description } = item;
    const language = item.language ?? undefined;
    return { title, description, passages, language, siblingTexts: await this.siblingTexts(item) };
  }

  /** Segments are read, not passages, so that of two episodes that are added together each sees the other. */
  private async siblingTexts({ id, kind, workspaceId, collectionId }: ItemEntity): Promise<string[]> {
    if (kind !== 'episode') return [];
    // The workspace lets the index on its items' dates be used. With EXISTS, the planner may read every segment there is.
    const siblings = await this.database.query<{ text: string }>(sql`
      SELECT (SELECT left(string_agg(text, ' ' ORDER BY ordinal), ${SIBLING_CHARACTERS}) FROM segments WHERE item_id = sibling.id) AS text
      FROM (
        SELECT id FROM items
        WHERE workspace_id = ${workspaceId} AND collection_id = ${collectionId} AND kind = 'episode' AND id <> ${id}
          AND (SELECT min(ordinal) FROM segments WHERE item_id = items.id) IS NOT NULL
        ORDER BY created_at DESC LIMIT ${SIBLINGS}
      ) sibling`);
    return siblings.map(({ text }) => text);
  }
}
