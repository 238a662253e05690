import type { Response } from 'express';

/** Starts a response of server-sent events that proxies will pass on as they come. */
export function startEventStream(response: Response, headers: Record<string, string> = {}): void {
  response.writeHead(200, {
    'Content-Type': 'text/event-stream; charset=utf-8',
    'Cache-Control': 'no-cache, no-transform',
    'X-Accel-Buffering': 'no',
    ...headers,
  });
  response.flushHeaders();
}

export function sendEvent(response: Response, data: unknown, name?: string): void {
  if (response.writableEnded) return;
  response.write(`${name ? `event: ${name}\n` : ''}data: ${JSON.stringify(data)}\n\n`);
}
