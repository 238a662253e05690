import { Inject, Injectable } from '@nestjs/common';
import { bulkhead } from 'cockatiel';
import { Settings } from '#src/platform/config/settings';
import { Problem } from '#src/platform/http/problem';

/** One question's models keep the cores busy. A second fills the gaps between them. */
const READING_AT_ONCE = 2;
/** So that one workspace's flood leaves room for the others. */
const WORKSPACES_AT_THE_BOUND = 2;
const RETRY_AFTER_SECONDS = 10;

/** Lets questions at the local models a few at a time, and refuses those that would wait too long. */
@Injectable()
export class QuestionQueue {
  private readonly turns = bulkhead(READING_AT_ONCE, Infinity);
  private readonly admitted = new Set<{ workspaceId: string }>();

  constructor(@Inject(Settings) private readonly settings: Settings) {}

  /** Gives the function that frees the place again, which may be called more than once. */
  admit(workspaceId: string): () => void {
    const bound = this.settings.EARMARK_QUESTION_QUEUE;
    const own = [...this.admitted].filter((each) => each.workspaceId === workspaceId);
    if (own.length >= bound || this.admitted.size >= WORKSPACES_AT_THE_BOUND * bound) {
      throw new Problem(503, 'busy', 'Too many questions are waiting for an answer. Ask again in a moment.', {
        'Retry-After': String(RETRY_AFTER_SECONDS),
      });
    }
    const place = { workspaceId };
    this.admitted.add(place);
    return () => this.admitted.delete(place);
  }

  /** A question whose asker has gone by its turn takes no time. */
  inTurn<Result>(signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
    return this.turns.execute(async () => {
      signal?.throwIfAborted();
      return work();
    });
  }
}
