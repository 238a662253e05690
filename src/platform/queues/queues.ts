import { Injectable, type OnModuleInit } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { Queue } from 'bullmq';
import { Health } from '../health/health.js';
import { log } from '../logging/log.js';

export interface QueueLength {
  queue: string;
  waiting: number;
  active: number;
  delayed: number;
}

/** Looks over every queue that a module has registered. */
@Injectable()
export class Queues implements OnModuleInit {
  private queues: Queue[] = [];

  constructor(
    private readonly discovery: DiscoveryService,
    private readonly health: Health,
  ) {}

  onModuleInit(): void {
    const providers = new Set(this.discovery.getProviders().map(({ instance }) => instance as unknown));
    this.queues = [...providers].filter((provider): provider is Queue => provider instanceof Queue);
    for (const queue of this.queues) queue.on('error', reportTrouble);
    this.health.watch({ name: 'queues', isRequired: false, check: async () => this.queues[0]?.getActiveCount() });
  }

  lengths(): Promise<QueueLength[]> {
    return Promise.all(
      this.queues.map(async (queue) => {
        const counts = await queue.getJobCounts('waiting', 'prioritized', 'active', 'delayed');
        const { waiting = 0, prioritized = 0, active = 0, delayed = 0 } = counts;
        return { queue: queue.name, waiting: waiting + prioritized, active, delayed };
      }),
    );
  }
}

/** In an outage every queue and worker reports each failed reconnection, which would flood the log. */
const QUIET_AFTER_REPORT_MS = 5_000;
let reportedAt = 0;

export function reportTrouble(error: unknown): void {
  const isNews = Date.now() - reportedAt > QUIET_AFTER_REPORT_MS;
  if (isNews) reportedAt = Date.now();
  log[isNews ? 'warn' : 'debug']({ err: error }, 'Trouble with a queue');
}
