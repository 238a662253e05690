import { BullRegistrar } from '@nestjs/bullmq';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { type Job, Queue } from 'bullmq';
import { Role } from '../lifecycle/role.js';
import { Shutdown } from '../lifecycle/shutdown.js';
import { log } from '../logging/log.js';
import { StartupError } from '../startup-error.js';
import { JobProcessor } from './job-processor.js';

/** Starts the processors that this process's role asks for, and stops them before anything that they use. */
@Injectable()
export class Workers implements OnApplicationBootstrap, OnModuleDestroy {
  private processors: JobProcessor<object>[] = [];

  constructor(
    private readonly role: Role,
    private readonly discovery: DiscoveryService,
    private readonly registrar: BullRegistrar,
    private readonly shutdown: Shutdown,
  ) {}

  onApplicationBootstrap(): void {
    const providers = new Set(this.discovery.getProviders().map(({ instance }) => instance as unknown));
    for (const queue of providers) if (queue instanceof Queue) queue.on('error', reportTrouble);
    if (!this.role.isWorker) return;

    this.registrar.register();
    this.processors = [...providers].filter(
      (provider): provider is JobProcessor<object> => provider instanceof JobProcessor,
    );
    this.checkQueueNames();
    for (const processor of this.processors) this.start(processor);
  }

  async onModuleDestroy(): Promise<void> {
    const closing = this.processors.map(({ worker }) => worker.close());
    this.shutdown.onModuleDestroy();
    await Promise.all(closing);
  }

  private checkQueueNames(): void {
    const names = this.processors.map(({ worker }) => worker.name);
    const unknown = this.role.queues === 'all' ? undefined : this.role.queues.find((name) => !names.includes(name));
    if (unknown) throw new StartupError(`There is no queue named "${unknown}". The queues are ${names.join(', ')}.`);
  }

  private start(processor: JobProcessor<object>): void {
    const { worker } = processor;
    worker.on('error', reportTrouble);
    worker.on('failed', (job: Job<object> | undefined) => {
      if (job?.finishedOn) processor.giveUp(job.data).catch(reportTrouble);
    });
    if (this.role.worksOn(worker.name)) worker.run().catch(reportTrouble);
  }
}

function reportTrouble(error: unknown): void {
  log.warn({ err: error }, 'Trouble with a queue');
}
