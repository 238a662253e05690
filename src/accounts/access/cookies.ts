import { Inject, Injectable } from '@nestjs/common';
import { parse } from 'cookie';
import type { Request, Response } from 'express';
import { Settings } from '#src/platform/config/settings';
import { InstanceSecret } from '../instance-secret.js';
import { sameToken } from '../tokens.js';

export const COOKIE_PREFIX = 'earmark';

type CookieName = 'session_token' | 'two_factor' | 'visitor';

/** Reads the cookies that Better Auth writes, so that the guard need not load it or make its queries. */
@Injectable()
export class Cookies {
  readonly secure: boolean;

  constructor(
    @Inject(Settings) settings: Settings,
    private readonly secret: InstanceSecret,
  ) {
    this.secure = settings.EARMARK_PUBLIC_URL?.startsWith('https:') ?? false;
  }

  fullName(name: CookieName): string {
    return `${this.secure ? '__Secure-' : ''}${COOKIE_PREFIX}.${name}`;
  }

  read(request: Request, name: CookieName): string | undefined {
    return parse(request.get('cookie') ?? '')[this.fullName(name)];
  }

  readSigned(request: Request, name: CookieName): string | undefined {
    const [value, signature] = this.read(request, name)?.split('.') ?? [];
    return value && signature && sameToken(signature, this.secret.sign(value).toString('base64')) ? value : undefined;
  }

  /** A request that a trusted proxy took over HTTPS gets secure cookies even where no public address is set. */
  send(request: Request, response: Response, cookie: string): void {
    const needsSecure = (this.secure || request.secure) && !/;\s*secure\b/i.test(cookie);
    response.append('Set-Cookie', needsSecure ? `${cookie}; Secure` : cookie);
  }
}
