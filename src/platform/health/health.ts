import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '../database/database.js';
import { Shutdown } from '../lifecycle/shutdown.js';
import { log } from '../logging/log.js';
import { Storage } from '../storage/storage.js';

export interface Dependency {
  name: string;
  /** False when requests are still served without it, so that its outage must not take every server out of service. */
  isRequired: boolean;
  check(): Promise<unknown>;
}

export interface HealthReport {
  status: 'ok' | 'degraded' | 'unavailable';
  checks: Record<string, 'ok' | 'down'>;
  /** How many models are still being fetched or prepared. */
  modelsPending: number;
}

const CHECK_TIMEOUT_MS = 4_000;
/** Anyone may ask, so one round of checks serves all who ask at about the same time. */
const REPORT_LIFETIME_MS = 500;

@Injectable()
export class Health {
  private readonly dependencies: Dependency[];
  private readonly down = new Set<string>();
  private countPendingModels = (): number => 0;
  private recentRound: Promise<unknown> | undefined;

  constructor(
    database: Database,
    storage: Storage,
    private readonly shutdown: Shutdown,
  ) {
    this.dependencies = [
      { name: 'database', isRequired: true, check: () => database.query(sql`SELECT 1`) },
      { name: 'storage', isRequired: true, check: () => storage.check() },
    ];
  }

  watch(dependency: Dependency): void {
    this.dependencies.push(dependency);
  }

  watchPendingModels(count: () => number): void {
    this.countPendingModels = count;
  }

  async report(): Promise<HealthReport> {
    await (this.recentRound ??= Promise.all(this.dependencies.map((each) => this.check(each))).finally(() => {
      setTimeout(() => (this.recentRound = undefined), REPORT_LIFETIME_MS).unref();
    }));
    const failing = this.dependencies.filter(({ name }) => this.down.has(name));
    const cannotServe = this.shutdown.signal.aborted || failing.some(({ isRequired }) => isRequired);
    return {
      status: cannotServe ? 'unavailable' : failing.length > 0 ? 'degraded' : 'ok',
      checks: Object.fromEntries(this.dependencies.map(({ name }) => [name, this.down.has(name) ? 'down' : 'ok'])),
      modelsPending: this.countPendingModels(),
    };
  }

  private async check(dependency: Dependency): Promise<void> {
    const { name } = dependency;
    try {
      await Promise.race([dependency.check(), timeOut()]);
      if (this.down.delete(name)) log.info({ dependency: name }, 'A dependency is back');
    } catch (error) {
      if (!this.down.has(name)) log.error({ dependency: name, err: error }, 'A dependency is down');
      this.down.add(name);
    }
  }
}

export function httpStatusOf({ status }: HealthReport): number {
  return status === 'unavailable' ? 503 : 200;
}

async function timeOut(): Promise<never> {
  await sleep(CHECK_TIMEOUT_MS, undefined, { ref: false });
  throw new Error(`There was no answer in ${CHECK_TIMEOUT_MS} ms.`);
}
