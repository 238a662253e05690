import { z } from 'zod';
import { PageInfo, PageQuery } from './fields.js';
import { route } from './route.js';
import { GoogleRedirect, Name, NewPassword, Password } from './session.js';

export const BrowserSession = z.object({
  id: z.uuid(),
  current: z.boolean(),
  address: z.string().nullable(),
  userAgent: z.string().nullable(),
  createdAt: z.iso.datetime(),
  lastSeenAt: z.iso.datetime().describe('When the app was last opened, to within an hour'),
});
export type BrowserSession = z.infer<typeof BrowserSession>;

const Confirmation = z.object({ password: Password });
const RecoveryCodes = z.object({ recoveryCodes: z.array(z.string()).describe('Shown once. Each works once') });

const own = { tag: 'Account', access: 'account' } as const;

export const accountRoutes = {
  update: route({
    ...own,
    method: 'PATCH',
    path: '/account',
    summary: 'Change your name',
    body: z.object({ name: Name }),
  }),
  remove: route({
    ...own,
    method: 'POST',
    path: '/account/delete',
    summary: 'Delete your account',
    description: 'First transfer or delete the workspaces that you own.',
    body: z.object({ password: Password.optional().describe('Required if the account has one') }),
  }),
  changePassword: route({
    ...own,
    method: 'PUT',
    path: '/account/password',
    summary: 'Change your password, which ends your other sessions',
    body: z.object({ currentPassword: Password, newPassword: NewPassword }),
  }),
  startTotp: route({
    ...own,
    method: 'POST',
    path: '/account/totp',
    summary: 'Start setting up an authenticator',
    description: 'It is not asked for until a code has confirmed it.',
    body: Confirmation,
    response: RecoveryCodes.extend({ uri: z.string().describe('An `otpauth:` address, to show as a QR code') }),
  }),
  confirmTotp: route({
    ...own,
    method: 'POST',
    path: '/account/totp/confirm',
    summary: 'Turn the authenticator on with its first code',
    body: z.object({ code: z.string().trim().min(1).max(50) }),
  }),
  disableTotp: route({
    ...own,
    method: 'POST',
    path: '/account/totp/disable',
    summary: 'Turn the authenticator off',
    body: Confirmation,
  }),
  replaceRecoveryCodes: route({
    ...own,
    method: 'POST',
    path: '/account/recovery-codes',
    summary: 'Replace your recovery codes',
    body: Confirmation,
    response: RecoveryCodes,
  }),
  connectGoogle: route({
    ...own,
    method: 'POST',
    path: '/account/google',
    summary: 'Start connecting the Google account that has your address',
    response: GoogleRedirect,
  }),
  disconnectGoogle: route({ ...own, method: 'DELETE', path: '/account/google', summary: 'Disconnect Google' }),
  sessions: route({
    ...own,
    method: 'GET',
    path: '/account/sessions',
    summary: 'List where you are signed in',
    query: PageQuery,
    response: PageInfo.extend({ sessions: z.array(BrowserSession) }),
  }),
  revokeSession: route({ ...own, method: 'DELETE', path: '/account/sessions/:id', summary: 'End a session' }),
  revokeOtherSessions: route({
    ...own,
    method: 'DELETE',
    path: '/account/sessions',
    summary: 'End every session but this one',
  }),
};
