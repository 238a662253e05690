import { ApiError } from '#libs/contracts/client';
import { apiUrl, type Output, unreachable } from './client.js';
import type { Endpoint } from './endpoints.js';

export interface UploadOptions {
  signal?: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (share: number) => void;
}

/** Posts a form with XMLHttpRequest, because `fetch` does not report an upload's progress. */
export function upload<Name extends Endpoint>(
  name: Name,
  form: FormData,
  { signal, onProgress }: UploadOptions,
): Promise<Output<Name>> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', apiUrl(name));
    request.upload.addEventListener('progress', ({ loaded, total }) => onProgress?.(loaded / total));
    request.addEventListener('error', () => reject(unreachable()));
    request.addEventListener('abort', () => reject(new Error('The upload was cancelled.')));
    request.addEventListener('load', () => {
      if (request.status >= 300) reject(ApiError.from(request.status, request.responseText));
      else resolve(JSON.parse(request.responseText) as Output<Name>);
    });
    signal?.addEventListener('abort', () => request.abort());
    request.send(form);
  });
}
