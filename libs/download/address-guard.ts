import { lookup } from 'node:dns/promises';
import { isIP, type LookupFunction } from 'node:net';
import ipaddr from 'ipaddr.js';
import { Agent, buildConnector } from 'undici';

export interface AddressRules {
  isAllowed(address: string): boolean;
  resolve?(hostname: string): Promise<string[]>;
}

export class AddressRefused extends Error {
  override readonly name = 'AddressRefused';
}

const CONNECT_TIMEOUT_MS = 15_000;
const GLOBAL_UNICAST = ipaddr.IPv6.parseCIDR('2000::/3');

/** False for loopback, private, link-local and every other special range, also when wrapped in an IPv6 address. */
export function isPublicAddress(address: string): boolean {
  const parsed = ipaddr.process(address);
  return parsed.range() === 'unicast' && (parsed.kind() === 'ipv4' || parsed.match(GLOBAL_UNICAST));
}

async function resolveByDns(hostname: string): Promise<string[]> {
  return (await lookup(hostname, { all: true })).map(({ address }) => address);
}

/**
 * Connects to allowed addresses only. The check is made on the very addresses that the socket is given, so neither a
 * redirect nor a name that resolves differently the second time gets round it.
 */
export function guardedAgent(rules: AddressRules): Agent {
  const guardedLookup: LookupFunction = (hostname, _options, done) => {
    (rules.resolve?.(hostname) ?? resolveByDns(hostname)).then(
      (addresses) => {
        const allowed = addresses.filter((address) => rules.isAllowed(address));
        if (allowed.length === 0) return done(new AddressRefused(hostname), []);
        done(
          null,
          allowed.map((address) => ({ address, family: isIP(address) })),
        );
      },
      (error: NodeJS.ErrnoException) => done(error, []),
    );
  };
  // With `autoSelectFamily` the socket asks for all addresses at once, which is the form that the lookup gives.
  const connect = buildConnector({ lookup: guardedLookup, autoSelectFamily: true, timeout: CONNECT_TIMEOUT_MS });
  return new Agent({
    connect(options, done) {
      // An address written as numbers is never looked up.
      if (isIP(options.hostname) && !rules.isAllowed(options.hostname))
        return done(new AddressRefused(options.hostname), null);
      connect(options, done);
    },
  });
}
