import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { personOf } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { type Rate, RateLimits } from '../access/rate-limits.js';
import { SecurityLog } from '../security-log/security-log.js';
import { Members } from '../workspaces/members.js';
import { Workspaces } from '../workspaces/workspaces.js';
import { AccountLinks } from './account-links.js';
import { Auth, type Endpoint, type Exchange } from './auth.js';
import { Sessions } from './sessions.js';
import { hashPassword, Users } from './users.js';

const WRONG_GUESSES: Rate = { limit: 10, seconds: 15 * 60, of: 'wrong passwords or codes' };

/** The changes to an account for which a session is not enough: each asks for the password or a code again. */
@Injectable()
export class OwnAccount {
  constructor(
    private readonly database: Database,
    private readonly auth: Auth,
    private readonly rateLimits: RateLimits,
    private readonly users: Users,
    private readonly sessions: Sessions,
    private readonly links: AccountLinks,
    private readonly workspaces: Workspaces,
    private readonly members: Members,
    private readonly log: SecurityLog,
  ) {}

  async changePassword(http: Exchange, currentPassword: string, newPassword: string): Promise<void> {
    const person = personOf(http.request);
    await this.confirmPassword(http, currentPassword);
    const passwordHash = await hashPassword(newPassword);
    await this.database.transaction(async () => {
      await this.users.setPassword(person.userId, passwordHash);
      await this.sessions.endAll(person.userId, person.sessionId);
      await this.links.voidAll(person.email);
      await this.log.recordOwn('password_changed', person, 'Changed the password.');
    });
  }

  async startTotp(http: Exchange, password: string): Promise<{ uri: string; recoveryCodes: string[] }> {
    const started = await this.guessing(http, (api, context) =>
      api.enableTwoFactor({ ...context, body: { password, method: 'totp' } }),
    );
    if (started.method !== 'totp') throw new Error('Better Auth set up another kind of second factor.');
    return { uri: started.totpURI, recoveryCodes: started.backupCodes };
  }

  async confirmTotp(http: Exchange, typed: string): Promise<void> {
    const person = personOf(http.request);
    const wasOn = (await this.users.byId(person.userId))?.hasTotp;
    const code = typed.replace(/\s/g, '');
    await this.guessing(http, (api, context) => api.verifyTOTP({ ...context, body: { code } }));
    if (!wasOn) await this.log.recordOwn('totp_enabled', person, 'Turned an authenticator on.');
  }

  async disableTotp(http: Exchange, password: string): Promise<void> {
    await this.guessing(http, (api, context) => api.disableTwoFactor({ ...context, body: { password } }));
    await this.log.recordOwn('totp_disabled', personOf(http.request), 'Turned the authenticator off.');
  }

  async replaceRecoveryCodes(http: Exchange, password: string): Promise<string[]> {
    const { backupCodes } = await this.guessing(http, (api, context) =>
      api.generateBackupCodes({ ...context, body: { password } }),
    );
    await this.log.recordOwn('recovery_codes_replaced', personOf(http.request), 'Replaced the recovery codes.');
    return backupCodes;
  }

  async remove(http: Exchange, password: string | undefined): Promise<void> {
    const person = personOf(http.request);
    const user = await this.users.byId(person.userId);
    if (!user) throw Problem.notFound('account');
    if (user.hasPassword) await this.confirmPassword(http, password ?? '');
    await this.database.transaction(async () => {
      for (const { id } of await this.workspaces.of(user.id)) await this.members.leave(id, person);
      if (user.isOperator) await this.users.setOperator(user, false, person);
      await this.links.voidAll(user.email);
      await this.log.recordOwn('account_deleted', person, 'Deleted the account.');
      await this.database.query(sql`DELETE FROM conversations WHERE actor_id = ${user.id}`);
      await this.database.query(sql`DELETE FROM users WHERE id = ${user.id}`);
    });
  }

  private async confirmPassword(http: Exchange, password: string): Promise<void> {
    await this.guessing(http, (api, context) => api.verifyPassword({ ...context, body: { password } }));
  }

  /** Someone at an unlocked screen must not get unlimited guesses either. */
  private guessing<Result>(http: Exchange, endpoint: Endpoint<Result>): Promise<Result> {
    const bucket = `confirm ${personOf(http.request).userId}`;
    return this.rateLimits.countFailure([[bucket, WRONG_GUESSES]], () => this.auth.call(http, endpoint));
  }
}
