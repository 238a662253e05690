import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { Database } from '#src/platform/database/database';
import { Problem } from '#src/platform/http/problem';
import { Links } from '../links.js';
import { Mailer } from '../mail/mailer.js';
import { alreadyRegisteredMessage, registrationMessage } from '../mail/messages.js';
import { Policy } from '../policy.js';
import { Workspaces } from '../workspaces/workspaces.js';
import { AccountLinks } from './account-links.js';
import { isDisposable } from './disposable.js';
import { hashPassword, Users } from './users.js';

/** The address is confirmed before the account exists, so nobody can hold an account in another's name. */
@Injectable()
export class Registrations {
  constructor(
    private readonly database: Database,
    private readonly policy: Policy,
    private readonly accountLinks: AccountLinks,
    private readonly links: Links,
    private readonly mailer: Mailer,
    private readonly users: Users,
    private readonly workspaces: Workspaces,
  ) {}

  async request(request: Request, email: string, honeypot: string | undefined): Promise<void> {
    await this.requireOpen();
    // People never see that field. A program that fills it in is told nothing.
    if (honeypot) return;
    if (await isDisposable(email))
      throw new Problem(400, 'disposable_address', 'That is a throwaway address. Use one that you will keep.');
    await this.accountLinks.throttle(request, email);
    this.mailer.inBackground(async () => {
      const message = (await this.users.byEmail(email))
        ? alreadyRegisteredMessage(await this.links.origin())
        : registrationMessage(await this.accountLinks.issue('register', { email, emailed: true }));
      await this.mailer.send(email, message);
    });
  }

  /** Returns the new account's address. */
  async complete(form: { token: string; name: string; password: string }, address: string): Promise<string> {
    await this.requireOpen();
    const { email } = await this.accountLinks.require('register', form.token);
    const user = { name: form.name, email, passwordHash: await hashPassword(form.password), emailVerified: true };
    await this.database.transaction(async () => {
      await this.accountLinks.useUp(form.token, email);
      await this.workspaces.createForNewcomer(await this.users.create(user, address, 'by registering'));
    });
    return email;
  }

  private async requireOpen(): Promise<void> {
    if (this.policy.features.registration && (await this.users.hasOperator())) return;
    throw Problem.conflict('registration_closed', 'Accounts here are made by invitation. Ask an admin for one.');
  }
}
