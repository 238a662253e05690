import type { Request } from 'express';
import { Problem } from '#src/platform/http/problem';

/**
 * The defence against cross-site request forgery. Browsers say where a request comes from, and no page can change what
 * they say; a request that says nothing is not from a browser. `Sec-Fetch-Site` is missing over plain HTTP.
 */
export function requireSameOrigin(request: Request, publicUrl: string | undefined): void {
  if (isSameOrigin(request, publicUrl)) return;
  throw new Problem(
    403,
    'cross_origin',
    'This request came from another site. If Earmark is behind a proxy, set EARMARK_PUBLIC_URL to its address.',
  );
}

function isSameOrigin(request: Request, publicUrl: string | undefined): boolean {
  const site = request.get('sec-fetch-site');
  if (site) return site === 'same-origin' || site === 'none';
  const origin = request.get('origin');
  return (
    origin === undefined || origin === publicUrl || (URL.canParse(origin) && new URL(origin).host === request.host)
  );
}
