// Apart from the schemas, so that the web app can use it without loading zod.
import type { ItemStatus } from './items.js';

export function isUnfinished({ status }: { status: ItemStatus }): boolean {
  return status === 'queued' || status === 'processing';
}
