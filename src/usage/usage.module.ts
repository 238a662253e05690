import { Module } from '@nestjs/common';
import { Ledger } from './ledger.js';
import { Plans } from './plans.js';
import { Quotas } from './quotas.js';
import { UsageReports } from './usage-reports.js';
import { UsageController } from './usage.controller.js';

@Module({
  controllers: [UsageController],
  providers: [Ledger, Plans, Quotas, UsageReports],
  exports: [Ledger, Plans, Quotas],
})
export class UsageModule {}
