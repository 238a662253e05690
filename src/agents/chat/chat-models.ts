import { Injectable } from '@nestjs/common';
import type { ChatModel } from '#libs/contracts/chat';
import { CollectionEntity } from '#src/library/collections/collection.entity';
import { Database } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';

const WHOLE_LIBRARY = 'earmark';

export interface LibraryModel {
  model: ChatModel;
  collectionId?: string;
}

/** Chat apps show a model's id, so it is made from the collection's name. */
@Injectable()
export class ChatModels {
  constructor(private readonly database: Database) {}

  async list(scope: Scope): Promise<LibraryModel[]> {
    const collections = await this.database
      .repository(CollectionEntity)
      .find({ where: scope.collections(), order: { createdAt: 'ASC', id: 'ASC' } });
    const taken = new Set<string>();
    const ofCollections = collections.map(({ id, name, createdAt }) => {
      const slug = slugOf(name);
      const suffix = slug && !taken.has(slug) ? slug : id;
      taken.add(suffix);
      return { model: describe(`${WHOLE_LIBRARY}:${suffix}`, name, createdAt), collectionId: id };
    });
    return [{ model: describe(WHOLE_LIBRARY, 'Earmark', collections[0]?.createdAt ?? new Date()) }, ...ofCollections];
  }

  /** A collection also answers to its id, which outlasts a change of name. */
  async require(scope: Scope, id: string): Promise<LibraryModel> {
    const found = (await this.list(scope)).find(
      ({ model, collectionId }) => id === model.id || (collectionId && id === `${WHOLE_LIBRARY}:${collectionId}`),
    );
    if (found) return found;
    throw new Problem(404, 'model_not_found', `There is no such model. Use "${WHOLE_LIBRARY}", or one from /models.`);
  }
}

function slugOf(name: string): string {
  return (
    name
      .normalize()
      .toLowerCase()
      .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? []
  ).join('-');
}

function describe(id: string, name: string, createdAt: Date): ChatModel {
  return { id, object: 'model', created: Math.floor(createdAt.getTime() / 1000), owned_by: 'earmark', name };
}
