import type { Request } from 'express';
import sql, { raw, type Sql } from 'sql-template-tag';
import { z } from 'zod';
import { WORKSPACE_HEADER, WORKSPACE_PARAMETER } from '#libs/contracts/access';
import type { RouteContract } from '#libs/contracts/route';

/** The workspace that a browser's request is about, where it says so. */
export interface WantedWorkspace {
  /** An expression for its id. */
  id: Sql;
  /** An expression for the collection that the request is about, if it is about one. */
  collectionId?: Sql;
  /** What to say there is none of, if the caller may not see it. */
  noun: 'workspace' | 'item' | 'collection';
}

const ABOUT_ONE = /^\/(item|collection)s\/:id\b/;

/** It is named outright, or follows from the item or collection that is being read, as for `<audio src>`. */
export function wantedWorkspace(request: Request, contract: RouteContract | undefined): WantedWorkspace | undefined {
  const named = request.get(WORKSPACE_HEADER) || request.query[WORKSPACE_PARAMETER];
  if (named) return { id: asUuid(named), noun: 'workspace' };
  const noun = contract?.method === 'GET' && ABOUT_ONE.exec(contract.path)?.[1];
  if (noun !== 'item' && noun !== 'collection') return undefined;
  const id = asUuid(request.params.id);
  return {
    id: sql`(SELECT workspace_id FROM ${raw(`${noun}s`)} WHERE id = ${id})`,
    collectionId: noun === 'item' ? sql`(SELECT collection_id FROM items WHERE id = ${id})` : id,
    noun,
  };
}

/** What is not an id matches nothing. */
function asUuid(value: unknown): Sql {
  return sql`${z.guid().safeParse(value).data ?? null}::uuid`;
}
