import { Inject, Injectable } from '@nestjs/common';
import type { SessionState } from '#libs/contracts/session';
import { Settings } from '#src/platform/config/settings';
import { StartupError } from '#src/platform/startup-error';

/** What the settings allow, taken together. */
@Injectable()
export class Policy {
  readonly features: SessionState['features'];
  readonly workspacesPerUser: number;

  constructor(@Inject(Settings) settings: Settings) {
    const registration = settings.EARMARK_OPEN_REGISTRATION;
    const email = settings.EARMARK_SMTP_URL !== undefined;
    const google = settings.EARMARK_GOOGLE_CLIENT_ID !== undefined;
    if (registration && !email)
      throw new StartupError(
        'EARMARK_OPEN_REGISTRATION needs EARMARK_SMTP_URL, since addresses are verified by email.',
      );
    if (google !== (settings.EARMARK_GOOGLE_CLIENT_SECRET !== undefined))
      throw new StartupError('Set both EARMARK_GOOGLE_CLIENT_ID and EARMARK_GOOGLE_CLIENT_SECRET, or neither.');
    this.features = { registration, email, google };
    this.workspacesPerUser = settings.EARMARK_WORKSPACES_PER_USER ?? (registration ? 1 : 0);
  }
}
