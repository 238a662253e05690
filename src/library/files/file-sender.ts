import { pipeline } from 'node:stream/promises';
import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { Problem } from '#src/platform/http/problem';
import { type ByteRange, Storage } from '#src/platform/storage/storage';
import { disposition } from './disposition.js';

export interface StoredFile {
  key: string;
  name: string;
  mediaType: string;
  download?: boolean;
}

/** Types that a browser shows without running anything. Others, HTML and SVG among them, are only ever downloaded. */
const SAFE_TO_SHOW = /^(audio\/|video\/|application\/pdf$|image\/(jpeg|png|webp|gif)$)/;

@Injectable()
export class FileSender {
  constructor(private readonly storage: Storage) {}

  async send(file: StoredFile, request: Request, response: Response): Promise<void> {
    const size = await this.storage.size(file.key);
    if (size === undefined) throw Problem.notFound('file');
    const etag = `"${file.key.split('/').at(-1)}-${size}"`;
    const range = requestedRange(request, size, etag);
    const shown = SAFE_TO_SHOW.test(file.mediaType);

    response.set({ ETag: etag, 'Cache-Control': 'private, no-cache', 'Accept-Ranges': 'bytes' });
    if (request.fresh) return void response.status(304).end();
    const content = request.method === 'HEAD' ? [] : await this.storage.read(file.key, range);
    response.writeHead(range ? 206 : 200, {
      'Content-Type': file.mediaType,
      'Content-Length': range ? range.end - range.start + 1 : size,
      'Content-Disposition': disposition(shown && !file.download ? 'inline' : 'attachment', file.name),
      ...(range && { 'Content-Range': `bytes ${range.start}-${range.end}/${size}` }),
      ...(!shown && { 'Content-Security-Policy': "sandbox; default-src 'none'" }),
    });
    await pipeline(content, response);
  }
}

/** As HTTP allows, a malformed or many-part range gets the whole file. */
function requestedRange(request: Request, size: number, etag: string): ByteRange | undefined {
  if ((request.get('if-range') ?? etag) !== etag) return undefined;
  const ranges = request.range(size, { combine: true });
  if (ranges === -1) {
    throw new Problem(416, 'range_not_satisfiable', `The file has ${size} bytes.`, {
      'Content-Range': `bytes */${size}`,
    });
  }
  return typeof ranges === 'object' && ranges.type === 'bytes' && ranges.length === 1 ? ranges[0] : undefined;
}
