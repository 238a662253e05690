import { Controller, Get, Res } from '@nestjs/common';
import type { Response } from 'express';
import { OutsideApi } from '../http/outside-api.decorator.js';
import { Health, httpStatusOf } from './health.js';

@Controller('health')
export class HealthController {
  constructor(private readonly health: Health) {}

  @Get()
  @OutsideApi('anyone')
  async readiness(@Res() response: Response): Promise<void> {
    const report = await this.health.report();
    response.status(httpStatusOf(report)).set('Cache-Control', 'no-store').json(report);
  }

  /** For a supervisor that restarts what fails, which would not mend a dependency. */
  @Get('live')
  @OutsideApi('anyone')
  liveness(): { status: 'ok' } {
    return { status: 'ok' };
  }
}
