import type { Request } from 'express';
import ipaddr from 'ipaddr.js';

/** Express has already applied `X-Forwarded-For`, as far as trusted proxies wrote it. Some of them add a port. */
export function clientAddress({ ip = '' }: Request): string {
  const bare = /^\[(.+)\](?::\d+)?$/.exec(ip)?.[1] ?? /^([\d.]+):\d+$/.exec(ip)?.[1] ?? ip;
  return ipaddr.isValid(bare) ? ipaddr.process(bare).toString().replace(/%.*/, '') : 'unknown';
}

/** What is counted as one client. A single IPv6 subscriber has a whole /64 to choose from. */
export function clientNetwork(request: Request): string {
  const address = clientAddress(request);
  return ipaddr.IPv6.isValid(address) ? ipaddr.IPv6.parse(address).parts.slice(0, 4).join(':') : address;
}
