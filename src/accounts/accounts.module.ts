import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard.js';
import { ApiKeys } from './api-keys.js';
import { FirstWorkspace } from './first-workspace.js';

@Module({ providers: [ApiKeys, FirstWorkspace, { provide: APP_GUARD, useClass: AccessGuard }] })
export class AccountsModule {}
