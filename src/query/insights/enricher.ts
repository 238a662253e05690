import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { withViewsOf } from '#libs/writing/write-insights';
import { addAddresses } from '#libs/insights/addresses';
import { readInThread } from '#libs/insights/read-in-thread';
import { refineInThread } from '#libs/insights/refine-in-thread';
import type { MentionReaders } from '#libs/insights/refine-mentions';
import { refineOverview } from '#libs/insights/refine-overview';
import { ItemEntity } from '#src/library/items/item.entity';
import { ReadingModels } from '#src/models/reading-models';
import { Database } from '#src/platform/database/database';
import { Scope } from '#src/platform/database/scope';
import { Chores } from '#src/platform/lifecycle/chores';
import { Role } from '#src/platform/lifecycle/role';
import { log } from '#src/platform/logging/log';
import { traced } from '#src/platform/logging/trace';
import { passingTrouble } from '#src/platform/queues/job-processor';
import { Passages } from '../indexing/passages.js';
import { type Claim, Enrichments, NO_WORKSPACE, NOT_ENRICHED } from './enrichments.js';
import { InsightsStore, summaryOf } from './insights-store.js';
import { ItemTexts, linksOf } from './item-texts.js';

const POLL_MS = 1_000;
const SHOW_INTERVAL_MS = 60_000;
const RENEW_MS = 4_000;
const MOST_ATTEMPTS = 5;
const FIRST_RETRY_MS = 2_000;

/** Has the slow models read each item again after it is ready, one item at a time in each worker that takes text. */
@Injectable()
export class Enricher implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly role: Role,
    private readonly chores: Chores,
    private readonly models: ReadingModels,
    private readonly enrichments: Enrichments,
    private readonly passages: Passages,
    private readonly texts: ItemTexts,
    private readonly store: InsightsStore,
  ) {}

  onApplicationBootstrap(): void {
    if (!this.role.worksOn('text')) return;
    const { areExpected } = this.models;
    this.chores.every(SHOW_INTERVAL_MS, 'show what is enriching', () => this.enrichments.showAsEnriching(areExpected));
    if (areExpected) this.chores.every(POLL_MS, 'enrich items', (shutdown) => this.enrichAll(shutdown));
  }

  private async enrichAll(shutdown: AbortSignal): Promise<void> {
    while (!shutdown.aborted && this.readersFor(NO_WORKSPACE)) {
      const claim = await this.enrichments.claim();
      if (!claim) return;
      await traced(claim.traceId, () => this.attempt(claim, shutdown));
    }
  }

  private readersFor(workspaceId: string): MentionReaders | undefined {
    const { names, judge, ...others } = this.models.for(workspaceId, 'background');
    return names && judge && { ...others, names, judge };
  }

  private async attempt(claim: Claim, shutdown: AbortSignal): Promise<void> {
    // Attempts are counted as they begin, so that an item which kills its worker is given up too.
    if (claim.attempts > MOST_ATTEMPTS)
      return this.enrichments.finish(claim, async ({ warnings }) => ({
        warnings: [...new Set([...warnings, NOT_ENRICHED])],
      }));

    const stop = new AbortController();
    const abort = (): void => stop.abort();
    shutdown.addEventListener('abort', abort);
    if (shutdown.aborted) abort();
    const renewals = setInterval(() => {
      this.enrichments
        .renew(claim)
        .then((isHeld) => isHeld || abort())
        .catch((error: unknown) => log.debug({ err: error }, 'A claim was not renewed'));
    }, RENEW_MS);
    try {
      await this.enrich(claim, stop.signal);
    } catch (error) {
      const freeWaitMs = stop.signal.aborted ? 0 : passingTrouble(error)?.waitMs;
      if (!stop.signal.aborted) log.warn({ err: error, itemId: claim.itemId }, 'An item could not be enriched');
      const backoffMs = claim.attempts < MOST_ATTEMPTS ? FIRST_RETRY_MS * 2 ** (claim.attempts - 1) : 0;
      await this.enrichments.handBack(claim, {
        waitMs: freeWaitMs ?? backoffMs,
        usedAttempt: freeWaitMs === undefined,
      });
    } finally {
      clearInterval(renewals);
      shutdown.removeEventListener('abort', abort);
    }
  }

  /** The first reading is made again: it is cheap, and what is stored may be an earlier release's. */
  private async enrich(claim: Claim, signal: AbortSignal): Promise<void> {
    const started = performance.now();
    const item = await this.database.repository(ItemEntity).findOneBy({ id: claim.itemId });
    const readers = this.readersFor(claim.workspaceId);
    if (!item || !readers) return this.enrichments.handBack(claim, { waitMs: 0, usedAttempt: false });
    const text = await this.texts.of(item, await this.passages.ofItem(new Scope(item.workspaceId), item.id));
    const first = await readInThread(text, signal);
    const found = await refineInThread(text.passages, readers, signal);
    const reading = await refineOverview(text, { ...first, mentions: found }, readers, signal);

    const written = await this.store.writtenOf(item);
    const named = written.mentions ? withViewsOf(found, written.mentions) : found;
    const mentions = await addAddresses(named, linksOf(item), text.passages, signal);
    const findings = { ...reading, ...written, mentions };
    await this.enrichments.finish(claim, async () => {
      await this.store.replace(item, findings);
      return { summary: summaryOf(findings), warnings: item.warnings.filter((warning) => warning !== NOT_ENRICHED) };
    });
    log.debug({ itemId: item.id, ms: Math.round(performance.now() - started) }, 'An item was enriched');
  }
}
