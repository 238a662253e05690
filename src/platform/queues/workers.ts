import { setTimeout as sleep } from 'node:timers/promises';
import { BullRegistrar } from '@nestjs/bullmq';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import type { Job } from 'bullmq';
import { Role } from '../lifecycle/role.js';
import { Shutdown } from '../lifecycle/shutdown.js';
import { StartupError } from '../startup-error.js';
import { JobProcessor } from './job-processor.js';
import { reportTrouble } from './queues.js';

export interface EndedJob {
  queue: string;
  outcome: 'completed' | 'failed';
  durationMs: number;
}

/** Handing jobs back takes a moment. Any longer means that the queues are away, and the jobs' locks will lapse. */
const HAND_BACK_LIMIT_MS = 8_000;

/** Starts the processors that this process's role asks for, and stops them before anything that they use. */
@Injectable()
export class Workers implements OnApplicationBootstrap, OnModuleDestroy {
  private processors: JobProcessor<object>[] = [];
  private readonly listeners: ((job: EndedJob) => void)[] = [];

  constructor(
    private readonly role: Role,
    private readonly discovery: DiscoveryService,
    private readonly registrar: BullRegistrar,
    private readonly shutdown: Shutdown,
  ) {}

  onApplicationBootstrap(): void {
    if (!this.role.isWorker) return;

    this.registrar.register();
    const providers = new Set(this.discovery.getProviders().map(({ instance }) => instance as unknown));
    this.processors = [...providers].filter(
      (provider): provider is JobProcessor<object> => provider instanceof JobProcessor,
    );
    this.checkQueueNames();
    for (const processor of this.processors) this.start(processor);
  }

  async onModuleDestroy(): Promise<void> {
    const closing = this.processors.map(({ worker }) => worker.close());
    this.shutdown.onModuleDestroy();
    await Promise.race([Promise.all(closing), sleep(HAND_BACK_LIMIT_MS, undefined, { ref: false })]);
  }

  onJobEnd(listener: (job: EndedJob) => void): void {
    this.listeners.push(listener);
  }

  private checkQueueNames(): void {
    const names = this.processors.map(({ worker }) => worker.name);
    const unknown = this.role.queues === 'all' ? undefined : this.role.queues.find((name) => !names.includes(name));
    if (unknown) throw new StartupError(`There is no queue named "${unknown}". The queues are ${names.join(', ')}.`);
  }

  private start(processor: JobProcessor<object>): void {
    const { worker } = processor;
    worker.on('error', reportTrouble);
    worker.on('completed', (job: Job<object>) => this.announce(job, 'completed'));
    worker.on('failed', (job: Job<object> | undefined) => {
      if (job) this.announce(job, 'failed');
      if (job?.finishedOn) processor.giveUp(job.data).catch(reportTrouble);
    });
    if (processor.isNeeded && this.role.worksOn(worker.name)) worker.run().catch(reportTrouble);
  }

  private announce({ queueName, processedOn = Date.now() }: Job<object>, outcome: EndedJob['outcome']): void {
    for (const listener of this.listeners)
      listener({ queue: queueName, outcome, durationMs: Date.now() - processedOn });
  }
}
