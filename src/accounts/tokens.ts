import { createHash, randomBytes } from 'node:crypto';
import { Problem } from '#src/platform/http/problem';

/** The secret part of a key, a link or a cookie. */
export function newToken(): string {
  return randomBytes(24).toString('hex');
}

/** Only the hash is stored. Tokens are long and random, so a fast one is enough. */
export function hashToken(token: string): string {
  return createHash('sha256').update(token).digest('hex');
}

/** Comparing hashes tells nothing of the secret by the time it takes. */
export function sameToken(given: string, secret: string): boolean {
  return hashToken(given) === hashToken(secret);
}

export function deadLink(advice: string): Problem {
  return new Problem(410, 'invalid_link', `This link is incomplete, has expired or has been used. ${advice}`);
}
