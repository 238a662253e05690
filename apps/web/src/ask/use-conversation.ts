import type { UseQueryResult } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import type { Answer, AskRequest, Conversation } from '#libs/contracts/ask';
import { refresh, useApi } from '#web/api/queries';
import { useUrlState } from '#web/state/use-url-state';
import { type AnswerSoFar, streamAnswer } from './stream-answer.js';

export type AskScope = Pick<AskRequest, 'itemId' | 'collectionId'>;

/** A question with its answer, or with as much of one as there is. */
export interface Exchange extends Partial<AnswerSoFar> {
  question: string;
  answer?: Omit<Answer, 'conversationId'>;
  error?: string;
  isStopped?: boolean;
}

export interface Dialogue {
  id: string | undefined;
  stored: UseQueryResult<Conversation>;
  exchanges: Exchange[];
  isAnswering: boolean;
  ask: (question: string) => void;
  stop: () => void;
}

/** The conversation that the address names, or a new one in `scope`. */
export function useConversation(scope: AskScope): Dialogue {
  const url = useUrlState();
  const id = url.get('conversation');
  const stored = useApi('GET /conversations/:id', { params: { id: id ?? '' } }, { enabled: id !== undefined });
  /** What was asked on this page, each at its place in the conversation. The server's own copy replaces it. */
  const [asked, setAsked] = useState<Record<number, Exchange>>({});
  const askedIn = useRef(id);
  const request = useRef<AbortController>(undefined);

  useEffect(() => {
    if (id === askedIn.current) return;
    askedIn.current = id;
    request.current?.abort();
    request.current = undefined;
    setAsked({});
  }, [id]);
  useEffect(() => () => request.current?.abort(), []);

  const exchanges: Exchange[] =
    stored.data?.turns.map((turn, index) => ({ question: turn.question, answer: turn, steps: asked[index]?.steps })) ??
    [];
  for (let next = asked[exchanges.length]; next; next = asked[exchanges.length]) exchanges.push(next);
  const last = exchanges.at(-1);

  async function ask(question: string): Promise<void> {
    const controller = (request.current = new AbortController());
    const index = exchanges.filter(({ answer }) => answer).length;
    const update = (changes: Partial<Exchange>): void => {
      if (request.current === controller)
        setAsked((all) => ({ ...all, [index]: { question, ...all[index], ...changes } }));
    };
    setAsked((all) => ({ ...all, [index]: { question } }));
    try {
      const conversationId = askedIn.current;
      const answer = await streamAnswer(
        { question, ...(conversationId ? { conversationId } : scope) },
        controller.signal,
        update,
      );
      update({ answer });
      askedIn.current = answer.conversationId;
      url.set({ conversation: answer.conversationId });
      void refresh('/conversations');
    } catch (error) {
      update(controller.signal.aborted ? { isStopped: true } : { error: (error as Error).message });
    }
  }

  return {
    id,
    stored,
    exchanges,
    isAnswering: last !== undefined && !last.answer && !last.error && !last.isStopped,
    ask: (question) => void ask(question),
    stop: () => request.current?.abort(),
  };
}
