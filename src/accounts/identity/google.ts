import { Injectable } from '@nestjs/common';
import { parseSetCookie } from 'cookie';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import type { Actor, Person } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { clientAddress, clientNetwork } from '../access/client-address.js';
import { Cookies } from '../access/cookies.js';
import { type Rate, RateLimits } from '../access/rate-limits.js';
import { SessionCallers } from '../access/session-callers.js';
import { Policy } from '../policy.js';
import { SecurityLog } from '../security-log/security-log.js';
import { Workspaces } from '../workspaces/workspaces.js';
import { Auth, type Exchange } from './auth.js';
import { Users } from './users.js';

/** Where Better Auth redirects to, which is how it tells us what happened. */
const PAGES = { home: '/', newcomer: '/#new', signIn: '/sign-in', account: '/settings/account' };
const FAILURES = new Map([
  ['no_account', 'no_account'],
  ['account_not_linked', 'not_connected'],
  ['disposable_address', 'disposable_address'],
]);
const STARTS: Rate = { limit: 60, seconds: 60, of: 'sign-ins from your address' };

@Injectable()
export class Google {
  constructor(
    private readonly database: Database,
    private readonly auth: Auth,
    private readonly policy: Policy,
    private readonly cookies: Cookies,
    private readonly sessions: SessionCallers,
    private readonly rateLimits: RateLimits,
    private readonly users: Users,
    private readonly workspaces: Workspaces,
    private readonly log: SecurityLog,
  ) {}

  async startSignIn(http: Exchange): Promise<{ url: string }> {
    this.requireConfigured();
    await this.rateLimits.count(`google ${clientNetwork(http.request)}`, STARTS);
    const pages = { callbackURL: PAGES.home, newUserCallbackURL: PAGES.newcomer, errorCallbackURL: PAGES.signIn };
    const { url = '' } = await this.auth.call(http, (api, context) =>
      api.signInSocial({ ...context, body: { provider: 'google', ...pages } }),
    );
    return { url };
  }

  async startConnecting(http: Exchange): Promise<{ url: string }> {
    this.requireConfigured();
    const body = { provider: 'google', callbackURL: PAGES.account, errorCallbackURL: PAGES.account };
    const { url } = await this.auth.call(http, (api, context) => api.linkSocialAccount({ ...context, body }));
    return { url };
  }

  /** Returns the page to send the browser to. */
  async finish(http: Exchange, query: { code?: string; state?: string; error?: string }): Promise<string> {
    this.requireConfigured();
    const headers = await this.auth.call(http, async (api, context) => {
      const reply = await api.callbackOAuth({
        ...context,
        method: 'GET',
        params: { id: 'google' },
        query,
        asResponse: true,
      });
      return { headers: reply.headers, response: reply.headers };
    });
    const location = headers.get('location') ?? '';
    const [page, search] = location.split('?');
    const error = new URLSearchParams(search).get('error');
    if (error) return `${page}?error=${FAILURES.get(error) ?? 'google_failed'}`;
    if (page === PAGES.account) return this.connected(http);
    const actor = await this.newlySignedIn(http, headers);
    if (!actor) return `${PAGES.signIn}?step=second-factor`;
    if (page === PAGES.newcomer) {
      await this.log.recordOwn('account_created', actor, 'Created the account with Google.');
      await this.workspaces.createForNewcomer(actor);
    }
    await this.log.recordOwn('signed_in', actor, 'Signed in with Google.');
    return PAGES.home;
  }

  disconnect(person: Person): Promise<void> {
    return this.database.transaction(async () => {
      const user = await this.users.byId(person.userId);
      if (!user?.hasGoogle) return;
      if (!user.hasPassword)
        throw Problem.conflict('no_password', 'Google is your only way in. First set a password, by resetting it.');
      await this.database.query(sql`DELETE FROM sign_in_methods WHERE user_id = ${user.id} AND provider_id = 'google'`);
      // Otherwise the next sign-in with Google would connect it again by itself.
      await this.database.query(sql`UPDATE users SET email_verified = false WHERE id = ${user.id}`);
      await this.log.recordOwn('google_disconnected', person, 'Disconnected Google.');
    });
  }

  private async connected({ request }: Exchange): Promise<string> {
    const signedIn = await this.sessions.identify(request);
    if (signedIn) await this.log.recordOwn('google_connected', signedIn.person, 'Connected Google.');
    return PAGES.account;
  }

  /** Undefined when no session was made, because a second factor is still to come. */
  private async newlySignedIn(
    { request }: Exchange,
    headers: Headers,
  ): Promise<(Actor & { userId: string }) | undefined> {
    const cookie = headers
      .getSetCookie()
      .map((header) => parseSetCookie(header))
      .findLast(({ name }) => name === this.cookies.fullName('session_token'));
    const [user] = await this.database.query<{ userId: string; name: string }>(sql`
      SELECT user_id AS "userId", email AS name FROM sessions JOIN users ON users.id = user_id
      WHERE token = ${cookie?.value?.split('.')[0] ?? null}`);
    return user && { ...user, address: clientAddress(request) };
  }

  private requireConfigured(): void {
    if (!this.policy.features.google)
      throw Problem.conflict('google_not_configured', 'Signing in with Google is not set up here.');
  }
}
