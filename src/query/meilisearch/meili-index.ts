import { type EnqueuedTaskPromise, type Hit, type Index, Meilisearch, MeilisearchApiError } from 'meilisearch';
import type { PassageKey } from '#libs/search/passage-map';
import type { Settings } from '#src/platform/config/settings';

/** An entry never changes, so a document is only ever added or removed. */
export interface PassageDocument extends PassageKey {
  id: string;
  workspaceId: string;
  text: string;
  /** On an item's opening passage only. */
  title: string | null;
}

/** Someone is waiting, and the database can answer instead. */
const SEARCH_TIMEOUT_MS = 2_000;
const WRITE_TIMEOUT_MS = 60_000;
/** No limit: indexing can take far longer than the client's own five seconds, and an outage ends the wait anyway. */
const TASK_WAIT = { timeout: 0, interval: 100 };
const MAX_HITS = 400;

/** The one adapter to Meilisearch. */
export class MeiliIndex {
  private readonly reader: Index<PassageDocument>;
  private readonly writer: Index<PassageDocument>;
  private readonly client: Meilisearch;

  private constructor(
    readonly name: string,
    server: { host: string; apiKey?: string },
  ) {
    this.client = new Meilisearch({ ...server, timeout: WRITE_TIMEOUT_MS });
    this.writer = this.client.index(name);
    this.reader = new Meilisearch({ ...server, timeout: SEARCH_TIMEOUT_MS }).index(name);
  }

  static of({ MEILI_URL, MEILI_API_KEY, MEILI_INDEX }: Settings): MeiliIndex | undefined {
    return MEILI_URL ? new MeiliIndex(MEILI_INDEX, { host: MEILI_URL, apiKey: MEILI_API_KEY }) : undefined;
  }

  /** Tells one life of the index from the next. Undefined when there is no index. */
  async createdAt(): Promise<string | undefined> {
    try {
      return String((await this.reader.getRawInfo()).createdAt);
    } catch (error) {
      if (error instanceof MeilisearchApiError && error.cause?.code === 'index_not_found') return undefined;
      throw error;
    }
  }

  async recreate(): Promise<void> {
    if (await this.createdAt()) await finish(this.client.deleteIndex(this.name));
    // Left to guess, Meilisearch gives up when several fields end in "id".
    await finish(this.client.createIndex(this.name, { primaryKey: 'id' }));
    await finish(
      this.writer.updateSettings({
        searchableAttributes: ['text', 'title'],
        filterableAttributes: ['workspaceId', 'entryId'],
        typoTolerance: { disableOnNumbers: true },
      }),
    );
  }

  add(documents: PassageDocument[]): Promise<void> {
    return finish(this.writer.addDocuments(documents, { primaryKey: 'id' }));
  }

  remove(entryIds: readonly number[]): Promise<void> {
    return finish(this.writer.deleteDocuments({ filter: `entryId IN [${entryIds.join(',')}]` }));
  }

  async search(words: string, workspaceId: string, entryIds?: ReadonlySet<number>): Promise<Hit<PassageDocument>[]> {
    const { hits } = await this.reader.search(words, {
      filter: [`workspaceId = "${workspaceId}"`, ...(entryIds ? [`entryId IN [${[...entryIds].join(',')}]`] : [])],
      // The default drops words from the end of the query, however telling they are.
      matchingStrategy: 'frequency',
      limit: MAX_HITS,
      attributesToRetrieve: ['entryId', 'ordinal', 'text'],
      showMatchesPosition: true,
      showRankingScore: true,
    });
    return hits;
  }
}

/** Waiting for a task ends quietly when the task has failed, too. */
async function finish(enqueued: EnqueuedTaskPromise): Promise<void> {
  const { status, type, error } = await enqueued.waitTask(TASK_WAIT);
  if (status !== 'succeeded') throw new Error(`Meilisearch's ${type} task ended as ${status}. ${error?.message ?? ''}`);
}
