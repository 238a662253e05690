import 'reflect-metadata';
import type { INestApplicationContext } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { AppModule } from './app.module.js';
import { LocalAccess } from './platform/config/local-access.js';
import type { Settings } from './platform/config/settings.js';
import { openDatabase } from './platform/database/open-database.js';
import { closedGate } from './platform/http/gate.js';
import { listen } from './platform/http/listen.js';
import { securityHeaders } from './platform/http/security-headers.js';
import { traceRequests } from './platform/http/trace-requests.js';
import { webApp } from './platform/http/web-app.js';
import type { Role } from './platform/lifecycle/role.js';
import { log, nestLogger } from './platform/logging/log.js';
import { apiExplorer, EXPLORER_PATH } from './platform/openapi/api-explorer.js';
import type { Foundation } from './platform/platform.module.js';

export interface Running<App extends INestApplicationContext = INestApplicationContext> {
  app: App;
  /** Finishes open requests, hands jobs back to their queues and closes the database. */
  stop(): Promise<void>;
}

const NEST_OPTIONS = { logger: nestLogger, abortOnError: false };
const REQUEST_GRACE_MS = 5_000;

export async function startServer(settings: Settings, role: Role): Promise<Running & { url: string }> {
  log.level = settings.EARMARK_LOG_LEVEL;
  const foundation = { settings, role, database: await openDatabase(settings, 'refuse') };
  const running = await build(foundation, () =>
    NestFactory.create<NestExpressApplication>(AppModule.on(foundation), { ...NEST_OPTIONS, bodyParser: false }),
  );
  const { app } = running;
  const server = app.getHttpServer();
  try {
    app.set('trust proxy', settings.EARMARK_TRUSTED_PROXIES ?? false);
    const gate = closedGate();
    app.use(gate.middleware, traceRequests, securityHeaders()).use(EXPLORER_PATH, apiExplorer()).use(webApp());
    // The port comes first, so that a start that cannot have it fails before any job has been taken.
    const url = await listen(server, settings);
    await app.init();
    gate.open();
    await new LocalAccess(settings.EARMARK_DATA_DIR).saveUrl(url);
    const stop = (): Promise<void> => {
      server.close();
      setInterval(() => server.closeIdleConnections(), 100).unref();
      setTimeout(() => server.closeAllConnections(), REQUEST_GRACE_MS).unref();
      return running.stop();
    };
    return { app, url, stop };
  } catch (error) {
    server.close().closeAllConnections();
    await running.stop().catch(() => {});
    throw error;
  }
}

/** The application without HTTP: a worker, or an operator's command. It joins an embedded database that is running. */
export async function startHeadless(settings: Settings, role: Role): Promise<Running> {
  log.level = settings.EARMARK_LOG_LEVEL;
  const foundation = { settings, role, database: await openDatabase(settings, 'join') };
  return build(foundation, () => NestFactory.createApplicationContext(AppModule.on(foundation), NEST_OPTIONS));
}

async function build<App extends INestApplicationContext>(
  { database }: Foundation,
  create: () => Promise<App>,
): Promise<Running<App>> {
  const app = await create().catch(async (error: unknown) => {
    await database.close();
    throw error;
  });
  return { app, stop: () => app.close().finally(() => database.close()) };
}
