// Private feeds are often given as `https://name:password@host/…`, a form that `fetch` refuses and nobody should be shown.
import { unescape } from 'node:querystring';

export function withoutPassword(address: string | URL): string {
  return Object.assign(new URL(address), { username: '', password: '' }).href;
}

export function authorizationOf({ username, password }: URL): { authorization?: string } {
  if (!username && !password) return {};
  return { authorization: `Basic ${Buffer.from(unescape(`${username}:${password}`)).toString('base64')}` };
}
