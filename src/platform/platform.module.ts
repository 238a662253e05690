import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, DiscoveryModule } from '@nestjs/core';
import { Settings } from './config/settings.js';
import { Database } from './database/database.js';
import { Notifications } from './database/notifications.js';
import { HealthController } from './health/health.controller.js';
import { Health } from './health/health.js';
import { BodyInterceptor } from './http/body.interceptor.js';
import { ProblemFilter } from './http/problem.filter.js';
import { Chores } from './lifecycle/chores.js';
import { Role } from './lifecycle/role.js';
import { Shutdown } from './lifecycle/shutdown.js';
import { MetricsServer } from './metrics/metrics-server.js';
import { Metrics } from './metrics/metrics.js';
import { OpenApiController } from './openapi/openapi.controller.js';
import { QueuesModule } from './queues/queues.module.js';
import { openStorage } from './storage/open-storage.js';
import { Scratch } from './storage/scratch.js';
import { Storage } from './storage/storage.js';

/** What exists before the application does, and outlives it. */
export interface Foundation {
  settings: Settings;
  database: Database;
  role: Role;
}

@Module({})
export class PlatformModule {
  static on({ settings, database, role }: Foundation): DynamicModule {
    const shared = [
      { provide: Settings, useValue: settings },
      { provide: Database, useValue: database },
      { provide: Role, useValue: role },
      { provide: Storage, inject: [Settings, Scratch], useFactory: openStorage },
      Chores,
      Health,
      Notifications,
      Scratch,
      Shutdown,
    ];
    return {
      module: PlatformModule,
      global: true,
      imports: [DiscoveryModule, QueuesModule],
      controllers: [HealthController, OpenApiController],
      providers: [
        ...shared,
        Metrics,
        MetricsServer,
        { provide: APP_FILTER, useClass: ProblemFilter },
        { provide: APP_INTERCEPTOR, useClass: BodyInterceptor },
      ],
      exports: shared,
    };
  }
}
