import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { type IncomingMessage, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { type ApiClient, ApiError } from '#libs/contracts/client';
import type { ResponseOf, RouteContract } from '#libs/contracts/route';
import { unreachable } from './connect.js';
import { CommandFailure } from './failure.js';

export interface Upload {
  fields: Record<string, string | undefined>;
  files: { field: string; path: string; name: string }[];
  onProgress?: (fraction: number) => void;
}

type Part = Buffer | { path: string; size: number };

/** Streams a multipart form from disk. `fetch` would hold all of a large file in memory, and reports no progress. */
export async function upload<Contract extends RouteContract>(
  api: ApiClient,
  contract: Contract,
  form: Upload,
): Promise<ResponseOf<Contract>> {
  const boundary = randomUUID();
  const parts = await layOut(form, boundary);
  const total = parts.reduce((sum, part) => sum + (Buffer.isBuffer(part) ? part.length : part.size), 0);
  const url = api.url(contract);
  const request = (url.startsWith('https:') ? httpsRequest : httpRequest)(url, {
    method: contract.method,
    headers: { ...api.headers, 'content-type': `multipart/form-data; boundary=${boundary}`, 'content-length': total },
  });
  const content = Readable.from(read(parts, (sent) => form.onProgress?.(sent / total)));
  content
    .on('error', (error) => request.destroy(new CommandFailure(`A file could not be read: ${error.message}`)))
    .pipe(request);
  try {
    const [response] = (await once(request, 'response').catch((error: unknown) => {
      throw error instanceof CommandFailure ? error : unreachable(api.origin);
    })) as [IncomingMessage];
    request.on('error', () => {});
    const [status, body] = [response.statusCode ?? 0, await text(response)];
    if (status >= 300) throw ApiError.from(status, body);
    return JSON.parse(body) as ResponseOf<Contract>;
  } finally {
    content.destroy();
    if (!request.writableFinished) request.destroy();
  }
}

async function layOut({ fields, files }: Upload, boundary: string): Promise<Part[]> {
  const opening = (disposition: string): string =>
    `--${boundary}\r\nContent-Disposition: form-data; ${disposition}\r\n\r\n`;
  const parts: Part[] = [];
  for (const [name, value] of Object.entries(fields)) {
    if (value !== undefined) parts.push(Buffer.from(`${opening(`name="${name}"`)}${value}\r\n`));
  }
  for (const { field, path, name } of files) {
    const encodedName = encodeURIComponent(name.toWellFormed()).replace(
      /['()*]/g,
      (sign) => `%${sign.charCodeAt(0).toString(16)}`,
    );
    parts.push(
      Buffer.from(opening(`name="${field}"; filename*=UTF-8''${encodedName}`)),
      { path, size: (await stat(path)).size },
      Buffer.from('\r\n'),
    );
  }
  return [...parts, Buffer.from(`--${boundary}--\r\n`)];
}

async function* read(parts: Part[], onSent: (bytes: number) => void): AsyncIterable<Buffer> {
  let sent = 0;
  for (const part of parts) {
    const expected = sent + (Buffer.isBuffer(part) ? part.length : part.size);
    for await (const chunk of Buffer.isBuffer(part) ? [part] : (createReadStream(part.path) as AsyncIterable<Buffer>)) {
      sent += chunk.length;
      if (sent > expected) break;
      yield chunk;
      onSent(sent);
    }
    if (sent !== expected) throw new Error('its size changed while it was being sent.');
  }
}
