import { Inject, Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import pg from 'pg';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import { Problem } from '#src/platform/http/problem';
import { log } from '#src/platform/logging/log';
import { clientAddress } from '../access/client-address.js';
import { Cookies } from '../access/cookies.js';
import { unauthorized } from '../access/key-callers.js';
import { tooMany } from '../access/rate-limits.js';
import { InstanceSecret } from '../instance-secret.js';
import { Links } from '../links.js';
import { Policy } from '../policy.js';
import type { BetterAuth } from './better-auth.js';
import { Users } from './users.js';

export interface Exchange {
  request: Request;
  response: Response;
}

export type Endpoint<Result> = (
  api: BetterAuth['api'],
  context: { headers: Headers; returnHeaders: true },
) => Promise<{ headers: Headers | undefined; response: Result }>;

const POOL_SIZE = 3;
/** Better Auth's own lock after ten wrong codes in a row. */
const CODE_LOCK_SECONDS = 900;

export const wrongCode = (): Problem => new Problem(400, 'invalid_code', 'That code is wrong, or has been used.');
export const signInExpired = (): Problem =>
  new Problem(401, 'sign_in_expired', 'This sign-in has expired or had too many wrong codes. Start again.');
const totpOff = (): Problem => Problem.conflict('totp_off', 'Set up an authenticator first.');
const wrongPassword = (): Problem => new Problem(403, 'wrong_password', 'That is not your current password.');

const PROBLEMS: Record<string, () => Problem> = {
  INVALID_EMAIL_OR_PASSWORD: () => new Problem(401, 'invalid_credentials', 'The email address or password is wrong.'),
  INVALID_PASSWORD: wrongPassword,
  CREDENTIAL_ACCOUNT_NOT_FOUND: wrongPassword,
  INVALID_CODE: wrongCode,
  INVALID_BACKUP_CODE: wrongCode,
  INVALID_TWO_FACTOR_COOKIE: signInExpired,
  TOO_MANY_ATTEMPTS_REQUEST_NEW_CODE: signInExpired,
  ACCOUNT_TEMPORARILY_LOCKED: () => tooMany('wrong codes', CODE_LOCK_SECONDS),
  TOTP_ALREADY_ENABLED: () => Problem.conflict('totp_on', 'Turn your present authenticator off first.'),
  TOTP_NOT_ENABLED: totpOff,
  TWO_FACTOR_NOT_ENABLED: totpOff,
  BACKUP_CODES_NOT_ENABLED: totpOff,
  UNAUTHORIZED: () => unauthorized('Sign in first.'),
};

/** Carries a request to Better Auth, and its cookies and refusals back. It is loaded when a browser first needs it. */
@Injectable()
export class Auth {
  private pool: pg.Pool | undefined;
  private loaded: { secret: string; auth: Promise<BetterAuth> } | undefined;

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly database: Database,
    private readonly secret: InstanceSecret,
    private readonly cookies: Cookies,
    private readonly links: Links,
    private readonly policy: Policy,
    private readonly users: Users,
  ) {}

  /** Never inside a transaction: Better Auth has connections of its own. */
  async call<Result>({ request, response }: Exchange, endpoint: Endpoint<Result>): Promise<Result> {
    const { api } = await this.current();
    const headers = new Headers({
      cookie: request.get('cookie') ?? '',
      'user-agent': request.get('user-agent')?.slice(0, 500) ?? '',
      'x-forwarded-for': clientAddress(request),
    });
    const result = await endpoint(api, { headers, returnHeaders: true }).catch(
      (error: { body?: { code?: string } }) => {
        throw PROBLEMS[error.body?.code ?? '']?.() ?? error;
      },
    );
    for (const cookie of result.headers?.getSetCookie() ?? []) this.cookies.send(request, response, cookie);
    return result.response;
  }

  /** A restore can bring another secret while the server runs. */
  private current(): Promise<BetterAuth> {
    const secret = this.secret.value;
    if (this.loaded?.secret !== secret) this.loaded = { secret, auth: this.load(secret) };
    return this.loaded.auth;
  }

  private openPool(): pg.Pool {
    const pool = new pg.Pool({ ...this.database.connection, max: POOL_SIZE });
    pool.on('error', (error) => log.debug({ err: error }, 'An idle database connection was lost'));
    this.database.onClose(() => pool.end());
    return pool;
  }

  private async load(secret: string): Promise<BetterAuth> {
    const { createBetterAuth } = await import('./better-auth.js');
    const { EARMARK_GOOGLE_CLIENT_ID: clientId, EARMARK_GOOGLE_CLIENT_SECRET: clientSecret } = this.settings;
    return createBetterAuth({
      pool: (this.pool ??= this.openPool()),
      secret,
      origin: await this.links.origin(),
      secureCookies: this.cookies.secure,
      google: clientId && clientSecret ? { clientId, clientSecret } : undefined,
      maySignUp: async () => this.policy.features.registration && (await this.users.hasOperator()),
    });
  }
}
