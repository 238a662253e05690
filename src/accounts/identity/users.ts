import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import type { User } from '#libs/contracts/session';
import { Database, isUniqueViolation } from '#src/platform/database/database';
import type { Actor } from '#src/platform/http/caller';
import { Problem } from '#src/platform/http/problem';
import { SecurityLog } from '../security-log/security-log.js';

export interface NewUser {
  name: string;
  email: string;
  passwordHash: string;
  /** Only if the link that they followed went to that address, and to nobody else. */
  emailVerified: boolean;
  isOperator?: boolean;
}

const USER = sql`
  id, name, email, is_operator AS "isOperator", two_factor_enabled AS "hasTotp",
  EXISTS (SELECT FROM sign_in_methods WHERE user_id = users.id AND provider_id = 'credential') AS "hasPassword",
  EXISTS (SELECT FROM sign_in_methods WHERE user_id = users.id AND provider_id = 'google') AS "hasGoogle"`;

/** Slow on purpose, so call it before a transaction and not within one. */
export async function hashPassword(password: string): Promise<string> {
  return (await import('better-auth/crypto')).hashPassword(password);
}

/** Accounts are written here and not through Better Auth, so that one transaction also uses up the link that allows it. */
@Injectable()
export class Users {
  constructor(
    private readonly database: Database,
    private readonly log: SecurityLog,
  ) {}

  async byId(id: string): Promise<User | undefined> {
    return (await this.where(sql`id = ${id}`))[0];
  }

  async byEmail(email: string): Promise<User | undefined> {
    return (await this.where(sql`email = ${email}`))[0];
  }

  all(): Promise<User[]> {
    return this.where(sql`true`);
  }

  async hasOperator(): Promise<boolean> {
    return (await this.database.query(sql`SELECT 1 FROM users WHERE is_operator LIMIT 1`)).length > 0;
  }

  /** Returns the new user as the actor of what follows. */
  create(user: NewUser, address: string, how: string): Promise<Actor & { userId: string }> {
    const actor = { userId: randomUUID(), name: user.email, address };
    return this.database.transaction(async () => {
      await this.database
        .query(
          sql`
            INSERT INTO users (id, name, email, email_verified, is_operator)
            VALUES (${actor.userId}, ${user.name}, ${user.email}, ${user.emailVerified}, ${user.isOperator ?? false})`,
        )
        .catch((error: unknown) => {
          if (!isUniqueViolation(error)) throw error;
          throw Problem.conflict('account_exists', `${user.email} has an account already. Sign in instead.`);
        });
      await this.setPassword(actor.userId, user.passwordHash);
      await this.log.recordOwn('account_created', actor, `Created the account ${how}.`);
      return actor;
    });
  }

  async setPassword(userId: string, passwordHash: string): Promise<void> {
    await this.database.query(sql`
      INSERT INTO sign_in_methods (user_id, provider_id, account_id, password)
      VALUES (${userId}, 'credential', ${userId}, ${passwordHash})
      ON CONFLICT (provider_id, account_id) DO UPDATE SET password = excluded.password, updated_at = now()`);
  }

  async rename(userId: string, name: string): Promise<void> {
    await this.database.query(sql`UPDATE users SET name = ${name}, updated_at = now() WHERE id = ${userId}`);
  }

  /** For someone who has lost both their authenticator and their recovery codes. */
  removeTotp({ id, email }: User, actor: Actor): Promise<void> {
    return this.database.transaction(async () => {
      await this.database.query(sql`DELETE FROM second_factors WHERE user_id = ${id}`);
      await this.database.query(sql`UPDATE users SET two_factor_enabled = false WHERE id = ${id}`);
      await this.log.record('totp_disabled', actor, { userId: id }, `Turned off the authenticator of ${email}.`);
    });
  }

  /** An instance keeps at least one operator. Without any, the set-up link would work again. */
  setOperator(user: Pick<User, 'id' | 'email'>, isOperator: boolean, actor: Actor): Promise<void> {
    return this.database.transaction(async () => {
      await this.lockOperators();
      await this.database.query(sql`UPDATE users SET is_operator = ${isOperator} WHERE id = ${user.id}`);
      if (!(await this.hasOperator())) {
        const advice = 'Make someone else one first, with `earmark admin operator EMAIL`.';
        throw Problem.conflict('last_operator', `${user.email} is the only operator. ${advice}`);
      }
      const detail = `${user.email} is ${isOperator ? 'now' : 'no longer'} an operator.`;
      await this.log.record('operator_changed', actor, { userId: user.id }, detail);
    });
  }

  async lockOperators(): Promise<void> {
    await this.database.query(sql`SELECT pg_advisory_xact_lock(hashtext('operators'))`);
  }

  private where(condition: Sql): Promise<User[]> {
    return this.database.query<User>(sql`SELECT ${USER} FROM users WHERE ${condition} ORDER BY email`);
  }
}
