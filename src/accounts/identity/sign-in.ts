import { Injectable } from '@nestjs/common';
import { serialize } from 'cookie';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import type { Actor } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { clientAddress, clientNetwork } from '../access/client-address.js';
import { Cookies } from '../access/cookies.js';
import { type Rate, RateLimits } from '../access/rate-limits.js';
import { SessionCallers } from '../access/session-callers.js';
import { SecurityLog } from '../security-log/security-log.js';
import { Auth, type Exchange, signInExpired, wrongCode } from './auth.js';
import { Users } from './users.js';

const failures = (limit: number): Rate => ({ limit, seconds: 15 * 60, of: 'failed sign-ins' });
/** The pair's limit comes first and is the lowest, so one guesser does not lock the account's owner out. */
const FAILURES = { pair: failures(5), network: failures(50), account: failures(50) };
/** An authenticator's code is accepted for three periods of 30 seconds. */
const ONE_USE: Rate = { limit: 1, seconds: 90, of: 'uses of a code' };

/** The start of the name of each bucket that counts an account's failures. */
export const failureBuckets = (email: string): string => `sign-in ${email} `;

@Injectable()
export class SignIn {
  constructor(
    private readonly database: Database,
    private readonly auth: Auth,
    private readonly cookies: Cookies,
    private readonly sessions: SessionCallers,
    private readonly rateLimits: RateLimits,
    private readonly users: Users,
    private readonly log: SecurityLog,
  ) {}

  async withPassword(http: Exchange, email: string, password: string): Promise<{ secondFactorRequired: boolean }> {
    const network = clientNetwork(http.request);
    const limits: [string, Rate][] = [
      [`${failureBuckets(email)}${network}`, FAILURES.pair],
      [`sign-in from ${network}`, FAILURES.network],
      [failureBuckets(email), FAILURES.account],
    ];
    return this.rateLimits.countFailure(limits, () => this.checkPassword(http, email, password));
  }

  /** Unthrottled, for someone who has just chosen this password. */
  async checkPassword(http: Exchange, email: string, password: string): Promise<{ secondFactorRequired: boolean }> {
    const actor = { name: email, address: clientAddress(http.request), userId: (await this.users.byEmail(email))?.id };
    const result = await this.loggingFailure(actor, actor.userId ? 'wrong password' : 'no such account', () =>
      this.auth.call(http, (api, context) => api.signInEmail({ ...context, body: { email, password } })),
    );
    const secondFactorRequired = 'twoFactorRedirect' in result;
    if (!secondFactorRequired) await this.log.recordOwn('signed_in', actor, 'Signed in with a password.');
    return { secondFactorRequired };
  }

  async withCode(http: Exchange, typed: string): Promise<void> {
    const { actor, cookie } = await this.challenge(http);
    const code = typed.replace(/\s/g, '');
    const isTotp = /^\d{6}$/.test(code);
    await this.loggingFailure(actor, 'wrong code', async () => {
      // Better Auth would accept a code a second time, from someone who saw it typed.
      if (isTotp) await this.requireUnused(actor, code);
      await this.auth.call(http, (api, context) => {
        // With a session's cookie beside it, the code would be checked against that session's account.
        context.headers.set('cookie', cookie);
        return (isTotp ? api.verifyTOTP : api.verifyBackupCode)({ ...context, body: { code } });
      });
    });
    await this.log.recordOwn('signed_in', actor, `Signed in with ${isTotp ? 'an authenticator' : 'a recovery'} code.`);
  }

  async signOut(http: Exchange): Promise<void> {
    // Being over the rate limit must not keep anyone signed in.
    const signedIn = await this.sessions.identify(http.request).catch(() => undefined);
    await this.auth.call(http, (api, context) => api.signOut(context));
    if (signedIn) await this.log.recordOwn('signed_out', signedIn.person, 'Signed out.');
  }

  private async challenge({ request }: Exchange): Promise<{ actor: Actor; cookie: string }> {
    const [user] = await this.database.query<{ userId: string; name: string }>(sql`
      SELECT users.id AS "userId", email AS name FROM sign_in_challenges JOIN users ON users.id::text = value
      WHERE identifier = ${this.cookies.readSigned(request, 'two_factor') ?? null} AND expires_at > now()`);
    if (!user) throw signInExpired();
    return {
      actor: { ...user, address: clientAddress(request) },
      cookie: serialize(this.cookies.fullName('two_factor'), this.cookies.read(request, 'two_factor') ?? ''),
    };
  }

  private async requireUnused({ userId }: Actor, code: string): Promise<void> {
    await this.rateLimits.count(`code ${userId} ${code}`, ONE_USE).catch((error: unknown) => {
      throw error instanceof Problem ? wrongCode() : error;
    });
  }

  private async loggingFailure<Result>(actor: Actor, cause: string, attempt: () => Promise<Result>): Promise<Result> {
    try {
      return await attempt();
    } catch (error) {
      if (error instanceof Problem && ['invalid_credentials', 'invalid_code'].includes(error.code))
        await this.log.recordOwn('sign_in_failed', actor, `Failed to sign in: ${cause}.`);
      throw error;
    }
  }
}
