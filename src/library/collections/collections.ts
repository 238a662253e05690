import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Raw } from 'typeorm';
import type { Collection, NewCollection } from '#libs/contracts/collections';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import { Database } from '#src/platform/database/database';
import { paginate } from '#src/platform/database/paginate';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { LibraryFiles } from '../files/library-files.js';
import { CollectionEntity } from './collection.entity.js';

const DEFAULT_NAME = 'Uploads';

function isNamed(name: string): ReturnType<typeof Raw> {
  return Raw((column) => `lower(${column}) = lower(:name)`, { name });
}

@Injectable()
export class Collections {
  constructor(
    private readonly database: Database,
    private readonly files: LibraryFiles,
  ) {}

  async require(scope: Scope, id: string): Promise<CollectionEntity> {
    const collection = await this.database.repository(CollectionEntity).findOneBy(scope.collections(id));
    if (!collection) throw Problem.notFound('collection');
    return collection;
  }

  create({ workspaceId }: Scope, fields: NewCollection): Promise<CollectionEntity> {
    const collections = this.database.repository(CollectionEntity);
    return collections.save(collections.create({ description: null, ...fields, workspaceId }), { transaction: false });
  }

  /** The oldest collection of this name, which is made if there is none. */
  async named(scope: Scope, name: string = DEFAULT_NAME): Promise<CollectionEntity> {
    const find = (): Promise<CollectionEntity | null> =>
      this.database
        .repository(CollectionEntity)
        .findOne({ where: { ...scope.collections(), name: isNamed(name) }, order: { createdAt: 'ASC' } });
    return (
      (await find()) ??
      this.database.transaction(async () => {
        await this.database.query(
          sql`SELECT pg_advisory_xact_lock(hashtext(${scope.workspaceId}), hashtext(lower(${name})))`,
        );
        return (await find()) ?? this.create(scope, { name });
      })
    );
  }

  async list(
    scope: Scope,
    { name, ...page }: PageQuery & { name?: string },
  ): Promise<PageInfo & { collections: Collection[] }> {
    const query = this.database
      .repository(CollectionEntity)
      .createQueryBuilder('collection')
      .where({ ...scope.collections(), ...(name && { name: isNamed(name) }) });
    const { rows, ...info } = await paginate(query, { key: 'lower(collection.name)', type: 'text' }, page);
    const counts = await this.countItems(rows);
    return { collections: rows.map((row) => toCollection(row, counts)), ...info };
  }

  async describe(collection: CollectionEntity): Promise<Collection> {
    return toCollection(collection, await this.countItems([collection]));
  }

  async update(
    scope: Scope,
    id: string,
    changes: Partial<Pick<CollectionEntity, 'name' | 'description' | 'vocabulary' | 'isPublic' | 'hasCover'>>,
  ): Promise<CollectionEntity> {
    if (Object.keys(changes).length > 0)
      await this.database.repository(CollectionEntity).update(scope.collections(id), changes);
    return this.require(scope, id);
  }

  async remove(scope: Scope, id: string): Promise<void> {
    const { affected } = await this.database.repository(CollectionEntity).delete(scope.collections(id));
    if (!affected) throw Problem.notFound('collection');
    await this.files.removeDiscarded();
  }

  private async countItems(collections: CollectionEntity[]): Promise<Map<string, number>> {
    const rows = await this.database.query<{ id: string; count: number }>(sql`
      SELECT collection_id AS id, count(*) FROM items
      WHERE collection_id = ANY(${collections.map(({ id }) => id)}) GROUP BY collection_id`);
    return new Map(rows.map(({ id, count }) => [id, count]));
  }
}

function toCollection(collection: CollectionEntity, itemCounts: Map<string, number>): Collection {
  const { id, name, description, vocabulary, isPublic, hasCover, createdAt } = collection;
  return {
    id,
    name,
    description,
    vocabulary,
    isPublic,
    hasCover,
    itemCount: itemCounts.get(id) ?? 0,
    createdAt: createdAt.toISOString(),
  };
}
