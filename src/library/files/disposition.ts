import { create } from 'content-disposition';

/** A `Content-Disposition` header for any name that a user may have chosen. */
export function disposition(type: 'inline' | 'attachment', name: string): string {
  return create(name.replace(/[/\\\s]+/g, ' ').trim(), { type });
}
