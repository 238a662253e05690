import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import sql from 'sql-template-tag';
import type { User } from '#libs/contracts/session';
import { Database } from '#src/platform/database/database';
import type { Actor } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { clientAddress } from '../access/client-address.js';
import { RateLimits } from '../access/rate-limits.js';
import { Mailer } from '../mail/mailer.js';
import { resetMessage } from '../mail/messages.js';
import { Policy } from '../policy.js';
import { SecurityLog } from '../security-log/security-log.js';
import { deadLink } from '../tokens.js';
import { AccountLinks } from './account-links.js';
import { Sessions } from './sessions.js';
import { failureBuckets } from './sign-in.js';
import { hashPassword, Users } from './users.js';

@Injectable()
export class PasswordResets {
  constructor(
    private readonly database: Database,
    private readonly policy: Policy,
    private readonly links: AccountLinks,
    private readonly mailer: Mailer,
    private readonly users: Users,
    private readonly sessions: Sessions,
    private readonly rateLimits: RateLimits,
    private readonly log: SecurityLog,
  ) {}

  async request(request: Request, email: string): Promise<void> {
    if (!this.policy.features.email) {
      const advice = 'Ask its operator to run `earmark admin reset-password` for you.';
      throw Problem.conflict('email_not_configured', `This Earmark sends no email. ${advice}`);
    }
    await this.links.throttle(request, email);
    const actor = { name: email, address: clientAddress(request) };
    this.mailer.inBackground(async () => {
      const user = await this.users.byEmail(email);
      if (user) await this.mailer.send(email, resetMessage(await this.issue(user, actor, { emailed: true })));
    });
  }

  async issue({ id, email }: User, actor: Actor, { emailed }: { emailed: boolean }): Promise<string> {
    await this.log.record('password_reset_requested', actor, { userId: id }, `Asked for a reset link for ${email}.`);
    return this.links.issue('reset', { email, emailed });
  }

  /** It does not sign in, so an authenticator is still asked for. */
  async complete(token: string, password: string, address: string): Promise<void> {
    const { email, emailed } = await this.links.require('reset', token);
    const passwordHash = await hashPassword(password);
    await this.database.transaction(async () => {
      await this.links.useUp(token, email);
      const user = await this.users.byEmail(email);
      if (!user) throw deadLink('Its account is gone.');
      await this.users.setPassword(user.id, passwordHash);
      if (emailed) await this.database.query(sql`UPDATE users SET email_verified = true WHERE id = ${user.id}`);
      await this.sessions.endAll(user.id);
      await this.log.recordOwn('password_reset', { name: email, address, userId: user.id }, 'Reset the password.');
    });
    await this.rateLimits.forget(failureBuckets(email));
  }
}
