import { z } from 'zod';
import { ROLES } from './access.js';
import { Collection } from './collections.js';
import { PageInfo, PageQuery } from './fields.js';
import { route } from './route.js';
import { Email, LinkToken, Membership, Name, NewPassword } from './session.js';

export const Workspace = z.object({ id: z.uuid(), name: z.string(), createdAt: z.iso.datetime() });
export type Workspace = z.infer<typeof Workspace>;

/** A workspace has one owner, and gets another only by a transfer. */
export const GivenRole = z.enum(ROLES).exclude(['owner']);
export type GivenRole = z.infer<typeof GivenRole>;

export const Member = z.object({
  id: z.uuid().describe("The user's id"),
  name: z.string(),
  email: z.string(),
  role: z.enum(ROLES),
  hasTotp: z.boolean(),
  joinedAt: z.iso.datetime(),
});
export type Member = z.infer<typeof Member>;

export const Invitation = z.object({
  id: z.uuid(),
  email: z.string(),
  role: GivenRole,
  expired: z.boolean(),
  expiresAt: z.iso.datetime(),
  createdAt: z.iso.datetime(),
});
export type Invitation = z.infer<typeof Invitation>;

export const SentInvitation = Invitation.extend({
  link: z.string().nullable().describe('Null if it went by email. Otherwise pass it on yourself: it is shown once'),
  warning: z.string().nullable().describe('Why the email could not be sent'),
});
export type SentInvitation = z.infer<typeof SentInvitation>;

export const InvitationPreview = z.object({
  workspaceName: z.string(),
  email: z.string(),
  role: GivenRole,
  hasAccount: z.boolean().describe('If so, sign in to accept. If not, accept with a name and a password'),
});
export type InvitationPreview = z.infer<typeof InvitationPreview>;

export const PublicCollection = Collection.pick({ id: true, name: true, description: true }).extend({
  workspaceId: z.uuid().describe('Name this workspace in further requests'),
  workspaceName: z.string(),
});
export type PublicCollection = z.infer<typeof PublicCollection>;

const tag = 'Workspaces';

export const workspaceRoutes = {
  create: route({
    method: 'POST',
    path: '/workspaces',
    tag,
    summary: 'Create a workspace, and switch to it',
    access: 'account',
    body: z.object({ name: Name }),
    status: 201,
    response: Membership,
  }),
  leave: route({
    method: 'POST',
    path: '/workspaces/:id/leave',
    tag,
    summary: 'Leave a workspace',
    access: 'account',
  }),
  get: route({
    method: 'GET',
    path: '/workspace',
    tag,
    summary: 'Get the current workspace',
    access: 'read',
    response: Workspace,
  }),
  update: route({
    method: 'PATCH',
    path: '/workspace',
    tag,
    summary: 'Rename the workspace',
    access: 'admin',
    body: z.object({ name: Name }),
    response: Workspace,
  }),
  transfer: route({
    method: 'POST',
    path: '/workspace/transfer',
    tag,
    summary: 'Make another member the owner, and become an admin',
    access: 'owner',
    body: z.object({ userId: z.uuid() }),
  }),
  remove: route({
    method: 'DELETE',
    path: '/workspace',
    tag,
    summary: 'Delete the workspace with all its data',
    access: 'owner',
    query: z.object({ name: Name.describe("The workspace's name, as confirmation") }),
  }),
};

export const memberRoutes = {
  list: route({
    method: 'GET',
    path: '/members',
    tag,
    summary: 'List members by name',
    access: 'admin',
    query: PageQuery,
    response: PageInfo.extend({ members: z.array(Member) }),
  }),
  update: route({
    method: 'PATCH',
    path: '/members/:id',
    tag,
    summary: "Change a member's role",
    description: 'An admin who stops being one loses the keys and invitations that they made.',
    access: 'admin',
    body: z.object({ role: GivenRole }),
    response: Member,
  }),
  remove: route({
    method: 'DELETE',
    path: '/members/:id',
    tag,
    summary: 'Remove a member, with the keys and invitations that they made',
    access: 'admin',
  }),
};

export const invitationRoutes = {
  create: route({
    method: 'POST',
    path: '/invitations',
    tag,
    summary: 'Invite someone',
    description: 'It replaces any earlier invitation to that address, and lasts seven days.',
    access: 'admin',
    body: z.object({ email: Email, role: GivenRole }),
    status: 201,
    response: SentInvitation,
  }),
  list: route({
    method: 'GET',
    path: '/invitations',
    tag,
    summary: 'List invitations that have not been accepted',
    access: 'admin',
    query: PageQuery,
    response: PageInfo.extend({ invitations: z.array(Invitation) }),
  }),
  resend: route({
    method: 'POST',
    path: '/invitations/:id/resend',
    tag,
    summary: 'Send an invitation again, with a new link',
    access: 'admin',
    response: SentInvitation,
  }),
  cancel: route({ method: 'DELETE', path: '/invitations/:id', tag, summary: 'Cancel an invitation', access: 'admin' }),
  preview: route({
    method: 'POST',
    path: '/invitations/preview',
    tag,
    summary: 'See what a link invites you to',
    access: 'anyone',
    body: z.object({ token: LinkToken }),
    response: InvitationPreview,
  }),
  accept: route({
    method: 'POST',
    path: '/invitations/accept',
    tag,
    summary: 'Accept an invitation, and switch to its workspace',
    description: 'Be signed in with the invited address, or give a name and a password to create its account.',
    access: 'anyone',
    body: z.object({ token: LinkToken, name: Name.optional(), password: NewPassword.optional() }),
    response: Membership,
  }),
};

export const publicRoutes = {
  setVisibility: route({
    method: 'PUT',
    path: '/collections/:id/visibility',
    tag: 'Collections',
    summary: 'Open a collection to visitors without an account, or close it',
    access: 'admin',
    body: z.object({ isPublic: z.boolean() }),
    response: Collection.extend({ link: z.string().nullable().describe('For visitors, while it is public') }),
  }),
  get: route({
    method: 'GET',
    path: '/public/collections/:id',
    tag: 'Collections',
    summary: 'Find a public collection and its workspace',
    access: 'anyone',
    response: PublicCollection,
  }),
};
