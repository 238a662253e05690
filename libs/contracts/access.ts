export const SCOPES = ['read', 'write', 'delete', 'admin'] as const;
export type KeyScope = (typeof SCOPES)[number];

export const ROLES = ['owner', 'admin', 'member', 'listener'] as const;
export type MemberRole = (typeof ROLES)[number];

/** What can be done in a workspace. `listen` is the part of `read` that visitors get, in public collections only. */
export type Permission = 'listen' | KeyScope | 'owner';

/** Who may call a route. `account` is any signed-in person and `operator` one who runs the instance; neither is a key. */
export type Access = 'anyone' | 'account' | 'operator' | Permission;

/** The one table of rules: whatever is not granted here is refused. */
export const GRANTS = {
  role: {
    owner: ['listen', 'read', 'write', 'delete', 'admin', 'owner'],
    admin: ['listen', 'read', 'write', 'delete', 'admin'],
    member: ['listen', 'read', 'write', 'delete'],
    listener: ['listen', 'read'],
  },
  scope: { read: ['listen', 'read'], write: ['write'], delete: ['delete'], admin: ['admin'] },
  visitor: ['listen'],
} as const satisfies {
  role: Record<MemberRole, Permission[]>;
  scope: Record<KeyScope, Permission[]>;
  visitor: Permission[];
};

export function roleMay(role: MemberRole, permission: Permission): boolean {
  return GRANTS.role[role].some((granted) => granted === permission);
}

/** A browser names the workspace of a request in this header or, where it can set none, in this query parameter. */
export const WORKSPACE_HEADER = 'X-Workspace-Id';
export const WORKSPACE_PARAMETER = 'workspace';
