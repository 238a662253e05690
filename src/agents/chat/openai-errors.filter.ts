import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter } from '@nestjs/common';
import type { Response } from 'express';
import type { Problem } from '#src/platform/http/problem';
import { toProblem } from '#src/platform/http/to-problem';

export function openAiError({ status, code, message }: Problem): object {
  if (code === 'quota_exceeded') return { message, type: 'insufficient_quota', param: null, code };
  return { message, type: status < 500 ? 'invalid_request_error' : 'server_error', param: null, code };
}

/** The usual problem, with the `error` member that is all OpenAI's clients read. */
@Catch()
export class OpenAiErrors implements ExceptionFilter {
  catch(thrown: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const problem = toProblem(thrown);
    const { status, code, message: detail, headers } = problem;
    const traceId = String(response.getHeader('X-Trace-Id'));
    const body = { title: STATUS_CODES[status], status, code, detail, traceId, error: openAiError(problem) };
    response.status(status).set(headers).type('application/problem+json').json(body);
  }
}
