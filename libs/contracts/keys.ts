import { z } from 'zod';
import { SCOPES } from './access.js';
import { DateOrTime, PageInfo, PageQuery } from './fields.js';
import { route } from './route.js';
import { Name } from './session.js';

export const AddressRange = z.union(
  [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()],
  'must be an IP address, or a range such as 203.0.113.0/24',
);

export const ApiKey = z.object({
  id: z.uuid(),
  name: z.string(),
  prefix: z.string().describe("The key's first characters"),
  scopes: z.array(z.enum(SCOPES)),
  allowedAddresses: z.array(z.string()).describe('Empty if it works from anywhere'),
  status: z.enum(['active', 'expired', 'revoked']),
  expiresAt: z.iso.datetime().nullable(),
  lastUsedAt: z.iso.datetime().nullable(),
  requestCount: z.int(),
  createdBy: z.string().nullable().describe('An email address'),
  createdAt: z.iso.datetime(),
});
export type ApiKey = z.infer<typeof ApiKey>;

export const NewApiKey = z.object({
  name: Name,
  scopes: z.array(z.enum(SCOPES)).min(1).max(SCOPES.length),
  expiresAt: DateOrTime.refine((date) => date > new Date(), 'must be in the future').nullish(),
  allowedAddresses: z.array(AddressRange).max(100).default([]),
});
export type NewApiKey = z.infer<typeof NewApiKey>;

const keys = { tag: 'API keys', access: 'admin' } as const;

export const keyRoutes = {
  create: route({
    ...keys,
    method: 'POST',
    path: '/keys',
    summary: 'Create a key',
    body: NewApiKey,
    status: 201,
    response: ApiKey.extend({ key: z.string().describe('Shown once') }),
  }),
  list: route({
    ...keys,
    method: 'GET',
    path: '/keys',
    summary: 'List keys, newest first',
    query: PageQuery,
    response: PageInfo.extend({ keys: z.array(ApiKey) }),
  }),
  revoke: route({ ...keys, method: 'DELETE', path: '/keys/:id', summary: 'Revoke a key' }),
};
