export const SCOPES = ['read', 'write', 'delete'] as const;
export type KeyScope = (typeof SCOPES)[number];

/**
 * Who may call a route. `listen` is `read`, and is also open to visitors without an account, who see only the public
 * collections.
 */
export type Access = 'anyone' | 'listen' | KeyScope;
