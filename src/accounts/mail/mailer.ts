import { type BeforeApplicationShutdown, Inject, Injectable } from '@nestjs/common';
import { Settings } from '#src/platform/config/settings';
import { log } from '#src/platform/logging/log';
import { Links } from '../links.js';
import type { Message } from './messages.js';

/** An admin waits while an invitation is sent, and Nodemailer's own patience runs to minutes. */
const TIMEOUTS_MS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 20_000 };

@Injectable()
export class Mailer implements BeforeApplicationShutdown {
  private readonly pending = new Set<Promise<void>>();

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly links: Links,
  ) {}

  async send(to: string, message: Message): Promise<void> {
    const { createTransport } = await import('nodemailer');
    const from = this.settings.EARMARK_MAIL_FROM ?? `Earmark <earmark@${new URL(await this.links.origin()).hostname}>`;
    const transport = createTransport({ ...TIMEOUTS_MS, url: this.settings.EARMARK_SMTP_URL });
    await transport.sendMail({ from, to: { name: '', address: to }, ...message });
  }

  /** Runs `work` behind the reply, whose timing then shows nothing about who has an account. */
  inBackground(work: () => Promise<void>): void {
    const running = work()
      .catch((error: unknown) => log.error({ err: error }, 'An email could not be sent'))
      .finally(() => this.pending.delete(running));
    this.pending.add(running);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.pending);
  }
}
