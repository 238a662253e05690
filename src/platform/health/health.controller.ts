import { Controller, Get, Res } from '@nestjs/common';
import type { Response } from 'express';
import sql from 'sql-template-tag';
import { Database } from '../database/database.js';
import { OutsideApi } from '../http/outside-api.decorator.js';
import { Shutdown } from '../lifecycle/shutdown.js';

@Controller()
export class HealthController {
  constructor(
    private readonly database: Database,
    private readonly shutdown: Shutdown,
  ) {}

  @Get('health')
  @OutsideApi('anyone')
  async health(@Res() response: Response): Promise<void> {
    const database = await this.database.query(sql`SELECT 1`).then(
      () => 'ok',
      () => 'down',
    );
    const ready = database === 'ok' && !this.shutdown.signal.aborted;
    response.status(ready ? 200 : 503).json({ status: ready ? 'ok' : 'unavailable', checks: { database } });
  }
}
