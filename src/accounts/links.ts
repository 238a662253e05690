import { Inject, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { LocalAccess } from '#src/platform/config/local-access';
import { Settings } from '#src/platform/config/settings';

type Page = 'setup' | 'invite' | 'reset' | 'register';

/** Addresses in the web app. What is emailed never takes its host from a request, which anyone could forge. */
@Injectable()
export class Links {
  constructor(@Inject(Settings) private readonly settings: Settings) {}

  async origin(): Promise<string> {
    const { EARMARK_PUBLIC_URL, EARMARK_DATA_DIR, PORT } = this.settings;
    return EARMARK_PUBLIC_URL ?? (await new LocalAccess(EARMARK_DATA_DIR).url()) ?? `http://127.0.0.1:${PORT}`;
  }

  /** For links in the reply to this request, and nowhere else. */
  originFor({ protocol, host }: Request): string {
    return this.settings.EARMARK_PUBLIC_URL ?? `${protocol}://${host}`;
  }

  /** The token is the fragment, which reaches no proxy's log. */
  async to(page: Page, token: string, shownTo?: Request): Promise<string> {
    return `${shownTo ? this.originFor(shownTo) : await this.origin()}/${page}#${token}`;
  }
}
