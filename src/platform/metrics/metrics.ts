import type { Server } from 'node:http';
import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import sql from 'sql-template-tag';
import { Database } from '../database/database.js';
import { Health } from '../health/health.js';
import { Queues } from '../queues/queues.js';
import { Workers } from '../queues/workers.js';

const REQUEST_SECONDS = [0.005, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60];
const JOB_SECONDS = [0.1, 0.5, 2, 10, 30, 120, 600, 1800, 7200];

/** What Prometheus reads. No label names a workspace, an item or anything that a caller typed. */
@Injectable()
export class Metrics {
  private readonly registry = new Registry();
  readonly contentType: string = this.registry.contentType;
  private readonly dependencyUp = this.gauge('dependency_up', 'Whether a dependency answers.', 'dependency');
  private readonly queueJobs = this.gauge('queue_jobs', 'Jobs in the queues, over all processes.', 'queue', 'state');
  private readonly unfinished = this.gauge('unfinished_items', 'Items that are not yet ready.', 'status', 'stage');

  constructor(
    private readonly database: Database,
    private readonly health: Health,
    private readonly queues: Queues,
    private readonly workers: Workers,
  ) {}

  startCollecting(server: Server | undefined): void {
    collectDefaultMetrics({ register: this.registry });
    this.timeJobs();
    if (server) this.timeRequests(server);
  }

  /** What cannot be read in an outage is left out, since the rest matters most just then. */
  async read(): Promise<string> {
    const { checks } = await this.health.report();
    for (const [dependency, state] of Object.entries(checks))
      this.dependencyUp.set({ dependency }, state === 'ok' ? 1 : 0);
    const [lengths, items] = await Promise.all([
      checks.queues === 'ok' ? this.queues.lengths() : [],
      checks.database === 'ok' ? this.countUnfinished() : [],
    ]);
    this.queueJobs.reset();
    for (const { queue, ...counts } of lengths) {
      for (const [state, count] of Object.entries(counts)) this.queueJobs.set({ queue, state }, count);
    }
    this.unfinished.reset();
    for (const { count, ...labels } of items) this.unfinished.set(labels, count);
    return this.registry.metrics();
  }

  private countUnfinished(): Promise<{ status: string; stage: string; count: number }[]> {
    return this.database.query(sql`
      SELECT status, stage, count(*) FROM items WHERE status IN ('queued', 'processing') GROUP BY status, stage`);
  }

  private timeRequests(server: Server): void {
    const seconds = this.histogram('http_request', REQUEST_SECONDS, 'method', 'route', 'status');
    server.prependListener('request', (request: Request, response: Response) => {
      const finish = seconds.startTimer();
      response.once('close', () => {
        const route = (request.route as { path?: string } | undefined)?.path ?? 'other';
        finish({ method: request.method, route, status: response.statusCode });
      });
    });
  }

  private timeJobs(): void {
    const seconds = this.histogram('job', JOB_SECONDS, 'queue', 'outcome');
    this.workers.onJobEnd(({ durationMs, ...labels }) => seconds.observe(labels, durationMs / 1000));
  }

  private gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `earmark_${name}`, help, labelNames, registers: [this.registry] });
  }

  private histogram(subject: string, buckets: number[], ...labelNames: string[]): Histogram {
    const help = `How long each ${subject.replace('_', ' ')} of this process took.`;
    const name = `earmark_${subject}_duration_seconds`;
    return new Histogram({ name, help, buckets, labelNames, registers: [this.registry] });
  }
}
