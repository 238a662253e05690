import type { NextFunction, Request, Response } from 'express';
import { log } from '../logging/log.js';
import { currentTraceId, traced } from '../logging/trace.js';

const TRACEPARENT = /^[\da-f]{2}-([\da-f]{32})-[\da-f]{16}-/;

/** Gives each request a trace id, taken from a W3C `traceparent` header when there is one, and logs its end. */
export function traceRequests(request: Request, response: Response, next: NextFunction): void {
  traced(TRACEPARENT.exec(request.get('traceparent') ?? '')?.[1], () => {
    const traceId = currentTraceId() ?? '';
    const started = performance.now();
    response.setHeader('X-Trace-Id', traceId);
    response.once('close', () => {
      const { method } = request;
      // The route's pattern is logged in place of the address, which can hold a question or a token.
      const route = (request.route as { path?: string } | undefined)?.path;
      const status = response.statusCode;
      const level = method === 'GET' && status < 400 ? 'debug' : 'info';
      log[level]({ traceId, method, route, status, ms: Math.round(performance.now() - started) }, 'Request');
    });
    next();
  });
}
