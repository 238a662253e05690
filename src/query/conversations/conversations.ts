import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { Draft } from '#libs/answers/draft';
import type { EarlierTurn } from '#libs/answers/follow-up';
import type { Conversation, ConversationSummary } from '#libs/contracts/ask';
import type { PageInfo, PageQuery } from '#libs/contracts/fields';
import { Items } from '#src/library/items/items';
import { Database } from '#src/platform/database/database';
import { paginate } from '#src/platform/database/paginate';
import type { Caller } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import type { Target } from '../answers/target.js';
import { ConversationEntity } from './conversation.entity.js';

interface StoredTurn {
  id: string;
  question: string;
  standalone: string;
  answer: Draft;
  createdAt: Date;
}

export interface NewTurn extends Target, Pick<StoredTurn, 'question' | 'standalone' | 'answer'> {
  /** Absent for the first turn. */
  conversationId: string | undefined;
}

const TURNS_REMEMBERED = 6;

function ownedBy({ scope, actorId }: Caller): Pick<ConversationEntity, 'workspaceId' | 'actorId'> {
  return { workspaceId: scope.workspaceId, actorId };
}

function toSummary({ id, title, itemId, collectionId, createdAt, updatedAt }: ConversationEntity): ConversationSummary {
  return { id, title, itemId, collectionId, createdAt: createdAt.toISOString(), updatedAt: updatedAt.toISOString() };
}

@Injectable()
export class Conversations {
  constructor(
    private readonly database: Database,
    private readonly items: Items,
  ) {}

  async require(caller: Caller, id: string): Promise<ConversationEntity> {
    const conversation = await this.database.repository(ConversationEntity).findOneBy({ ...ownedBy(caller), id });
    if (!conversation) throw Problem.notFound('conversation');
    return conversation;
  }

  async list(
    caller: Caller,
    { itemId, collectionId, ...page }: PageQuery & Target,
  ): Promise<PageInfo & { conversations: ConversationSummary[] }> {
    const query = this.database
      .repository(ConversationEntity)
      .createQueryBuilder('conversation')
      .where({ ...ownedBy(caller), ...(itemId && { itemId }), ...(collectionId && { collectionId }) });
    const order = { key: 'conversation.updated_at', type: 'timestamptz', descending: true } as const;
    const { rows, ...info } = await paginate(query, order, page);
    return { conversations: rows.map(toSummary), ...info };
  }

  async get(caller: Caller, id: string): Promise<Conversation> {
    const conversation = await this.require(caller, id);
    const turns = (await this.latestTurns(caller, conversation, null)).map(
      ({ id: turnId, question, answer, createdAt }) => ({
        id: turnId,
        question,
        ...answer,
        createdAt: createdAt.toISOString(),
      }),
    );
    return { ...toSummary(conversation), turns };
  }

  /** An answer that drew on a deleted item is left out, so that nothing of that item reaches a model again. */
  async history(caller: Caller, conversation: ConversationEntity): Promise<EarlierTurn[]> {
    const turns = await this.latestTurns(caller, conversation, TURNS_REMEMBERED);
    return turns.map(({ question, standalone, answer: { answer, citations, entries = [] } }) => {
      if (citations.some(({ removed }) => removed)) return { question, standalone };
      return {
        question,
        standalone,
        answer,
        quotes: citations.map(({ quote }) => quote),
        entries: entries.map(({ name }) => name),
      };
    });
  }

  /** Gives the conversation's id. */
  async addTurn(
    caller: Caller,
    { conversationId, itemId, collectionId, question, standalone, answer }: NewTurn,
  ): Promise<string> {
    const { workspaceId, actorId } = ownedBy(caller);
    const id = conversationId ?? randomUUID();
    const conversation = conversationId
      ? sql`UPDATE conversations SET item_id = ${itemId}, collection_id = ${collectionId}, updated_at = now() WHERE id = ${id}`
      : sql`INSERT INTO conversations (id, workspace_id, actor_id, title, item_id, collection_id)
            VALUES (${id}, ${workspaceId}, ${actorId}, ${question}, ${itemId}, ${collectionId})`;
    await this.database.query(sql`
      WITH conversation AS (${conversation} RETURNING id, workspace_id)
      INSERT INTO turns (conversation_id, workspace_id, question, standalone, answer)
      SELECT id, workspace_id, ${question}, ${standalone}, ${JSON.stringify(answer)} FROM conversation`);
    return id;
  }

  async remove(caller: Caller, id: string): Promise<void> {
    const { affected } = await this.database.repository(ConversationEntity).delete({ ...ownedBy(caller), id });
    if (!affected) throw Problem.notFound('conversation');
  }

  /** Oldest first, with the citations of items that are gone marked as removed. */
  private async latestTurns(
    { scope }: Caller,
    { id }: ConversationEntity,
    limit: number | null,
  ): Promise<StoredTurn[]> {
    const turns = await this.database.query<StoredTurn>(sql`
      SELECT id, question, standalone, answer, created_at AS "createdAt" FROM turns
      WHERE conversation_id = ${id} ORDER BY created_at DESC LIMIT ${limit}`);
    const citations = turns.flatMap(({ answer }) => answer.citations);
    const present = await this.items.find(scope, [...new Set(citations.map(({ itemId }) => itemId))]);
    for (const citation of citations) if (!present.has(citation.itemId)) citation.removed = true;
    return turns.reverse();
  }
}
