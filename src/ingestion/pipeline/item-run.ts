import { ItemEntity, type ItemChanges } from '#src/library/items/item.entity';
import type { Database } from '#src/platform/database/database';
import { log } from '#src/platform/logging/log';
import { STAGES } from './stages.js';

/** The item was cancelled, edited, deleted or taken over by another worker. */
export class RunSuperseded extends Error {
  override readonly name = 'RunSuperseded';
}

const REPORT_INTERVAL_MS = 500;
/** Each report is a commit. Most items are done before anyone could watch a bar move, even in a queue of thousands. */
const FIRST_REPORT_MS = 2_000;

/** One worker's hold on an item. Its writes count only while the item still has its lease. */
export class ItemRun {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;
  private nextReportAt = Date.now() + FIRST_REPORT_MS;

  constructor(
    private readonly database: Database,
    readonly item: ItemEntity,
    private readonly lease: string,
  ) {}

  abort(reason: unknown): void {
    this.controller.abort(reason);
  }

  /** Changes the item and runs `store`, both or neither. The update comes first, as it also locks the row. */
  async commit(changes: ItemChanges, store?: () => Promise<void>): Promise<void> {
    const update = async (): Promise<void> => {
      const { affected } = await this.database
        .repository(ItemEntity)
        .update({ id: this.item.id, lease: this.lease }, changes);
      if (!affected) throw new RunSuperseded();
      await store?.();
    };
    await (store ? this.database.transaction(update) : update());
    Object.assign(this.item, changes);
  }

  /** The item's progress when the current stage is `fraction` done. */
  progressAt(fraction: number): number {
    const [from, to] = this.item.stage ? STAGES[this.item.stage].progress(this.item) : [1, 1];
    return Math.round((from + (to - from) * Math.min(1, fraction)) * 1000) / 1000;
  }

  /** Can be called as often as is convenient. */
  readonly report = (fraction: number): void => {
    if (Date.now() < this.nextReportAt) return;
    this.nextReportAt = Date.now() + REPORT_INTERVAL_MS;
    this.database
      .repository(ItemEntity)
      .createQueryBuilder()
      .update({ progress: () => 'greatest(progress, :progress)' })
      .where({ id: this.item.id, lease: this.lease })
      .setParameters({ progress: this.progressAt(fraction) })
      .execute()
      .then(({ affected }) => affected || this.abort(new RunSuperseded()))
      .catch((error: unknown) => log.debug({ err: error }, 'Progress was not saved'));
  };
}
