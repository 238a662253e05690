import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { Response } from 'express';
import type { ProblemDetails } from '#libs/contracts/problem';
import { toProblem } from './to-problem.js';

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    if (response.destroyed) return;
    const { status, code, message, headers } = toProblem(error);
    if (response.headersSent) return void response.destroy();
    const traceId = String(response.getHeader('X-Trace-Id'));
    const body: ProblemDetails = { title: STATUS_CODES[status] ?? 'Error', status, code, detail: message, traceId };
    response.status(status).set(headers).type('application/problem+json').json(body);
  }
}
