import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Inject, Injectable, type OnApplicationBootstrap, type OnApplicationShutdown } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { Settings } from '../config/settings.js';
import { Health, httpStatusOf } from '../health/health.js';
import { Role } from '../lifecycle/role.js';
import { log } from '../logging/log.js';
import { StartupError } from '../startup-error.js';
import { Metrics } from './metrics.js';

/** A port apart from the API's: no proxy in front of Earmark exposes it by mistake, and workers can have one too. */
@Injectable()
export class MetricsServer implements OnApplicationBootstrap, OnApplicationShutdown {
  private server: Server | undefined;

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly role: Role,
    private readonly adapterHost: HttpAdapterHost,
    private readonly health: Health,
    private readonly metrics: Metrics,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { EARMARK_METRICS_PORT: port, EARMARK_METRICS_HOST: host } = this.settings;
    const api = this.adapterHost.httpAdapter?.getHttpServer() as Server | undefined;
    // An operator's command shares its settings with the server beside it, which has the port.
    if (port === undefined || !(api || this.role.isWorker)) return;

    this.metrics.startCollecting(api);
    this.server = createServer((request, response) => {
      this.answer(request, response).catch((error: unknown) => {
        log.warn({ err: error }, 'The metrics could not be read');
        response.writeHead(503).end();
      });
    });
    await once(this.server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
      throw new StartupError(`Could not listen on ${host}:${port} (${code}). Change EARMARK_METRICS_PORT.`);
    });
    log.info({ port: (this.server.address() as AddressInfo).port }, 'Serving metrics');
  }

  onApplicationShutdown(): void {
    this.server?.close().closeAllConnections();
  }

  private async answer({ url }: IncomingMessage, response: ServerResponse): Promise<void> {
    const path = url?.split('?')[0];
    if (path === '/metrics') {
      const text = await this.metrics.read();
      response.writeHead(200, { 'Content-Type': this.metrics.contentType }).end(text);
    } else if (path === '/health') {
      const report = await this.health.report();
      response.writeHead(httpStatusOf(report), { 'Content-Type': 'application/json' }).end(JSON.stringify(report));
    } else {
      response.writeHead(404).end();
    }
  }
}
