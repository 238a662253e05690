import { z } from 'zod';
import { ROLES } from './access.js';
import { route } from './route.js';

export const MIN_PASSWORD_LENGTH = 10;
export const MAX_PASSWORD_LENGTH = 128;

export const Email = z.string().trim().toLowerCase().max(254).pipe(z.email('must be an email address'));
export const Name = z
  .string()
  .trim()
  .min(1)
  .max(100)
  .regex(/^[^\r\n]*$/, 'must be on one line');
export const Password = z.string().min(1).max(MAX_PASSWORD_LENGTH);
export const NewPassword = z
  .string()
  .min(MIN_PASSWORD_LENGTH, `must have at least ${MIN_PASSWORD_LENGTH} characters`)
  .max(MAX_PASSWORD_LENGTH);
export const LinkToken = z.string().trim().min(1).max(200).describe('What follows the # in the link');

export const User = z.object({
  id: z.uuid(),
  name: z.string(),
  email: z.string(),
  isOperator: z.boolean(),
  hasPassword: z.boolean(),
  hasTotp: z.boolean(),
  hasGoogle: z.boolean(),
});
export type User = z.infer<typeof User>;

export const Membership = z.object({ id: z.uuid(), name: z.string(), role: z.enum(ROLES) });
export type Membership = z.infer<typeof Membership>;

export const SessionState = z.object({
  setupRequired: z.boolean().describe('Nobody has used the link that the server prints at its start'),
  features: z.object({ registration: z.boolean(), google: z.boolean(), email: z.boolean() }),
  user: User.nullable(),
  workspaces: z.array(Membership),
  workspaceId: z.uuid().nullable().describe('The workspace of requests that name none'),
  canCreateWorkspace: z.boolean(),
});
export type SessionState = z.infer<typeof SessionState>;

export const SetupRequest = z.object({
  token: LinkToken,
  name: Name,
  email: Email,
  password: NewPassword,
  workspaceName: Name.optional(),
});
export type SetupRequest = z.infer<typeof SetupRequest>;

export const GoogleRedirect = z.object({ url: z.string().describe('Send the browser here') });

const tag = 'Session';

export const sessionRoutes = {
  get: route({
    method: 'GET',
    path: '/session',
    tag,
    summary: 'Find out who is signed in, and which ways in there are',
    description: 'It also extends the session.',
    access: 'anyone',
    response: SessionState,
  }),
  setup: route({
    method: 'POST',
    path: '/setup',
    tag,
    summary: 'Create the first owner, who is also the operator, and sign in',
    access: 'anyone',
    body: SetupRequest,
  }),
  signIn: route({
    method: 'POST',
    path: '/session',
    tag,
    summary: 'Sign in',
    access: 'anyone',
    body: z.object({ email: Email, password: Password }),
    response: z.object({ secondFactorRequired: z.boolean() }),
  }),
  secondFactor: route({
    method: 'POST',
    path: '/session/second-factor',
    tag,
    summary: 'Finish signing in with a code',
    access: 'anyone',
    body: z.object({ code: z.string().trim().min(1).max(50).describe('From the authenticator, or a recovery code') }),
  }),
  signOut: route({ method: 'DELETE', path: '/session', tag, summary: 'Sign out', access: 'anyone' }),
  switchWorkspace: route({
    method: 'PUT',
    path: '/session/workspace',
    tag,
    summary: 'Switch to another of your workspaces',
    access: 'account',
    body: z.object({ workspaceId: z.uuid() }),
  }),
  google: route({
    method: 'POST',
    path: '/session/google',
    tag,
    summary: 'Start signing in with Google',
    access: 'anyone',
    response: GoogleRedirect,
  }),
  googleCallback: route({
    method: 'GET',
    path: '/session/google/callback',
    tag,
    summary: 'Where Google sends the browser back',
    access: 'anyone',
    query: z.object({
      code: z.string().max(2000).optional(),
      state: z.string().max(2000).optional(),
      error: z.string().max(200).optional(),
    }),
    status: 302,
  }),
  requestReset: route({
    method: 'POST',
    path: '/password-resets',
    tag,
    summary: 'Have a link for a new password sent by email',
    description: 'The reply is the same whether or not the address has an account.',
    access: 'anyone',
    body: z.object({ email: Email }),
  }),
  completeReset: route({
    method: 'POST',
    path: '/password-resets/complete',
    tag,
    summary: 'Set a new password, which ends every session',
    access: 'anyone',
    body: z.object({ token: LinkToken, password: NewPassword }),
  }),
  register: route({
    method: 'POST',
    path: '/registrations',
    tag,
    summary: 'Have a link for a new account sent by email',
    description: 'Only where registration is open. The reply is the same whether or not the address has an account.',
    access: 'anyone',
    body: z.object({ email: Email, website: z.string().max(2000).optional().describe('Leave this empty') }),
  }),
  completeRegistration: route({
    method: 'POST',
    path: '/registrations/complete',
    tag,
    summary: 'Create the account, and sign in',
    access: 'anyone',
    body: z.object({ token: LinkToken, name: Name, password: NewPassword }),
  }),
};
