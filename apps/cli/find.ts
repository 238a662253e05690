import { z } from 'zod';
import type { ApiClient } from '#libs/contracts/client';
import { collectionRoutes } from '#libs/contracts/collections';
import { itemRoutes } from '#libs/contracts/items';
import { CommandFailure } from './failure.js';

function isId(text: string): boolean {
  return z.uuid().safeParse(text).success;
}

/** The id of a collection that the user named by its id or its name. */
export async function findCollection(
  api: ApiClient,
  nameOrId: string | undefined,
  { create = false } = {},
): Promise<string | undefined> {
  if (nameOrId === undefined || isId(nameOrId)) return nameOrId;
  const { collections } = await api.call(collectionRoutes.list, { query: { name: nameOrId } });
  const [only, ...others] = collections;
  if (others.length > 0) {
    throw new CommandFailure(
      `Several collections are named "${nameOrId}". Give an id: ${collections.map(({ id }) => id).join(', ')}.`,
    );
  }
  if (only) return only.id;
  if (!create) throw new CommandFailure(`There is no collection named "${nameOrId}".`);
  return (await api.call(collectionRoutes.create, { body: { name: nameOrId } })).id;
}

/** The id of an item that the user named by its id or by part of its title. */
export async function findItem(api: ApiClient, titleOrId: string): Promise<string> {
  if (isId(titleOrId)) return titleOrId;
  const { items, total } = await api.call(itemRoutes.list, { query: { title: titleOrId, sort: 'title', limit: 10 } });
  const exact = items.filter(({ title }) => title.toLowerCase() === titleOrId.toLowerCase());
  const [only, ...others] = exact.length > 0 ? exact : items;
  if (!only) throw new CommandFailure(`No item has "${titleOrId}" in its title.`);
  if (others.length === 0) return only.id;
  const choices = items.map(({ id, title }) => `  ${id}  ${title}`);
  throw new CommandFailure([`${total} items have "${titleOrId}" in their title. Give an id:`, ...choices].join('\n'));
}
