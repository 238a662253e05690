import type { MemberRole } from '#libs/contracts/access';

export const ROLE_DETAILS: Record<MemberRole, { label: string; may: string }> = {
  owner: { label: 'Owner', may: 'can do everything' },
  admin: { label: 'Admin', may: 'can manage members, keys and content' },
  member: { label: 'Member', may: 'can add and change content' },
  listener: { label: 'Listener', may: 'can listen, read, search and ask' },
};

/** Ownership is not given but transferred. */
export const GIVEN_ROLES = ['admin', 'member', 'listener'] as const;
