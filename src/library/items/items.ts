import { Injectable } from '@nestjs/common';
import { In, Raw } from 'typeorm';
import type { PageInfo } from '#libs/contracts/fields';
import type { Item, ItemListQuery } from '#libs/contracts/items';
import { Database } from '#src/platform/database/database';
import { paginate, type SortOrder } from '#src/platform/database/paginate';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { Collections } from '../collections/collections.js';
import { LibraryFiles } from '../files/library-files.js';
import { ItemEntity } from './item.entity.js';
import { toItem } from './to-item.js';

const SORT_ORDERS: Record<ItemListQuery['sort'], SortOrder> = {
  added: { key: 'item.created_at', type: 'timestamptz', descending: true },
  published: { key: 'coalesce(item.published_at, item.created_at)', type: 'timestamptz', descending: true },
  title: { key: 'lower(item.title)', type: 'text', descending: false },
  duration: { key: 'coalesce(item.duration_seconds, 0)', type: 'float8', descending: true },
};

@Injectable()
export class Items {
  constructor(
    private readonly database: Database,
    private readonly collections: Collections,
    private readonly files: LibraryFiles,
  ) {}

  async require(scope: Scope, id: string): Promise<ItemEntity> {
    const item = await this.database.repository(ItemEntity).findOneBy({ ...scope.rows(), id });
    if (!item) throw Problem.notFound('item');
    return item;
  }

  /** Those of the items that exist and are in scope, by id. */
  async find(scope: Scope, ids: readonly string[]): Promise<Map<string, ItemEntity>> {
    const items = await this.database.repository(ItemEntity).findBy({ ...scope.rows(), id: In(ids) });
    return new Map(items.map((item) => [item.id, item]));
  }

  async list(
    scope: Scope,
    { collectionId, status, kind, title, sort, order, ...page }: ItemListQuery,
  ): Promise<PageInfo & { items: Item[] }> {
    if (collectionId) await this.collections.require(scope, collectionId);
    const query = this.database
      .repository(ItemEntity)
      .createQueryBuilder('item')
      .where({
        ...scope.rows(collectionId),
        ...(status && { status }),
        ...(kind && { kind }),
        ...(title && { title: Raw((column) => `strpos(lower(${column}), lower(:title)) > 0`, { title }) }),
      });
    const { rows, ...info } = await paginate(
      query,
      { ...SORT_ORDERS[sort], ...(order && { descending: order === 'desc' }) },
      page,
    );
    return { items: rows.map(toItem), ...info };
  }

  async remove(scope: Scope, id: string): Promise<void> {
    const { affected } = await this.database.repository(ItemEntity).delete({ ...scope.rows(), id });
    if (!affected) throw Problem.notFound('item');
    await this.files.removeDiscarded();
  }
}
