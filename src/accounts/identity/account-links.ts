import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { clientNetwork } from '../access/client-address.js';
import { type Rate, RateLimits } from '../access/rate-limits.js';
import { Links } from '../links.js';
import { deadLink, hashToken, newToken } from '../tokens.js';

type Purpose = 'reset' | 'register';

interface AccountLink {
  email: string;
  /** Whoever follows such a link has shown that the address is theirs. */
  emailed: boolean;
}

const FROM_ONE_NETWORK: Rate = { limit: 20, seconds: 3600, of: 'emails were asked for from your address' };
const TO_ONE_ADDRESS: Rate = { limit: 5, seconds: 3600, of: 'emails were asked for' };

/** One-time links, good for an hour, that reset a password or create an account. */
@Injectable()
export class AccountLinks {
  constructor(
    private readonly database: Database,
    private readonly links: Links,
    private readonly rateLimits: RateLimits,
  ) {}

  /** Strangers can ask for these emails, and must not be able to flood an inbox with them. */
  async throttle(request: Request, email: string): Promise<void> {
    await this.rateLimits.count(`mail from ${clientNetwork(request)}`, FROM_ONE_NETWORK);
    await this.rateLimits.count(`mail to ${email}`, TO_ONE_ADDRESS);
  }

  async issue(purpose: Purpose, { email, emailed }: AccountLink): Promise<string> {
    const token = newToken();
    await this.database.query(sql`
      INSERT INTO account_links VALUES (${hashToken(token)}, ${purpose}, ${email}, ${emailed}, now() + interval '1 hour')`);
    return this.links.to(purpose, token);
  }

  async require(purpose: Purpose, token: string): Promise<AccountLink> {
    const [link] = await this.database.query<AccountLink>(sql`
      SELECT email, emailed FROM account_links
      WHERE hash = ${hashToken(token)} AND purpose = ${purpose} AND expires_at > now()`);
    if (!link) throw deadLink('Ask for a new one.');
    return link;
  }

  /** Voids every link for the address. Of two requests with the same link, the second fails here. */
  async useUp(token: string, email: string): Promise<void> {
    if (!(await this.voidAll(email)).includes(hashToken(token))) throw deadLink('Ask for a new one.');
  }

  async voidAll(email: string): Promise<string[]> {
    const voided = await this.database.query<{ hash: string }>(
      sql`DELETE FROM account_links WHERE email = ${email} RETURNING hash`,
    );
    return voided.map(({ hash }) => hash);
  }
}
