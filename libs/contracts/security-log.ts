import { z } from 'zod';
import { PageInfo, PageQuery } from './fields.js';
import { route } from './route.js';

export const SecurityEventType = z.enum([
  'account_created',
  'account_deleted',
  'signed_in',
  'sign_in_failed',
  'signed_out',
  'session_revoked',
  'password_changed',
  'password_reset_requested',
  'password_reset',
  'totp_enabled',
  'totp_disabled',
  'recovery_codes_replaced',
  'google_connected',
  'google_disconnected',
  'operator_changed',
  'workspace_created',
  'workspace_deleted',
  'ownership_transferred',
  'invitation_sent',
  'invitation_cancelled',
  'member_joined',
  'member_removed',
  'role_changed',
  'key_created',
  'key_revoked',
  'visibility_changed',
  'plan_changed',
]);
export type SecurityEventType = z.infer<typeof SecurityEventType>;

export const SecurityEvent = z.object({
  id: z.uuid(),
  type: SecurityEventType,
  actor: z.string().describe("An email address or a key's name, as it was then"),
  detail: z.string().describe('What happened, as a sentence'),
  address: z.string().nullable().describe('The IP address'),
  at: z.iso.datetime(),
});
export type SecurityEvent = z.infer<typeof SecurityEvent>;

export const SecurityLogQuery = PageQuery.extend({ type: SecurityEventType.optional() });
export type SecurityLogQuery = z.infer<typeof SecurityLogQuery>;

export const SecurityLogPage = PageInfo.extend({ events: z.array(SecurityEvent) });
export type SecurityLogPage = z.infer<typeof SecurityLogPage>;

const list = { method: 'GET', tag: 'Security log', query: SecurityLogQuery, response: SecurityLogPage } as const;

export const securityLogRoutes = {
  account: route({
    ...list,
    path: '/account/security-log',
    summary: "List your account's sign-ins and changes",
    access: 'account',
  }),
  workspace: route({
    ...list,
    path: '/security-log',
    summary: "List the workspace's changes to keys and roles, and its members' sign-ins",
    access: 'admin',
  }),
  instance: route({
    ...list,
    path: '/operator/security-log',
    summary: 'List the events of the whole instance',
    access: 'operator',
  }),
};
