import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { LibraryModule } from '#src/library/library.module';
import { UsageModule } from '#src/usage/usage.module';
import { AccessGuard } from './access/access.guard.js';
import { Cookies } from './access/cookies.js';
import { KeyCallers } from './access/key-callers.js';
import { OpenStreams } from './access/open-streams.js';
import { RateLimits } from './access/rate-limits.js';
import { SessionCallers } from './access/session-callers.js';
import { Visitors } from './access/visitors.js';
import { Expiry } from './expiry.js';
import { AccountLinks } from './identity/account-links.js';
import { AccountController } from './identity/account.controller.js';
import { Auth } from './identity/auth.js';
import { Google } from './identity/google.js';
import { OwnAccount } from './identity/own-account.js';
import { PasswordResets } from './identity/password-resets.js';
import { Registrations } from './identity/registrations.js';
import { SessionController } from './identity/session.controller.js';
import { Sessions } from './identity/sessions.js';
import { Setup } from './identity/setup.js';
import { SignIn } from './identity/sign-in.js';
import { Users } from './identity/users.js';
import { InstanceSecret } from './instance-secret.js';
import { ApiKeys } from './keys/api-keys.js';
import { KeyUse } from './keys/key-use.js';
import { KeysController } from './keys/keys.controller.js';
import { Links } from './links.js';
import { Mailer } from './mail/mailer.js';
import { OperatorController } from './operator.controller.js';
import { PlanAssignments } from './plan-assignments.js';
import { Policy } from './policy.js';
import { SecurityLogController } from './security-log/security-log.controller.js';
import { SecurityLog } from './security-log/security-log.js';
import { FirstWorkspace } from './workspaces/first-workspace.js';
import { InvitationsController } from './workspaces/invitations.controller.js';
import { Invitations } from './workspaces/invitations.js';
import { Joining } from './workspaces/joining.js';
import { MembersController } from './workspaces/members.controller.js';
import { Members } from './workspaces/members.js';
import { PublicCollections } from './workspaces/public-collections.js';
import { WorkspacesController } from './workspaces/workspaces.controller.js';
import { Workspaces } from './workspaces/workspaces.js';

@Module({
  imports: [LibraryModule, UsageModule],
  controllers: [
    AccountController,
    InvitationsController,
    KeysController,
    MembersController,
    OperatorController,
    SecurityLogController,
    SessionController,
    WorkspacesController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    AccountLinks,
    ApiKeys,
    Auth,
    Cookies,
    Expiry,
    FirstWorkspace,
    Google,
    InstanceSecret,
    Invitations,
    Joining,
    KeyCallers,
    KeyUse,
    Links,
    Mailer,
    Members,
    OpenStreams,
    OwnAccount,
    PasswordResets,
    PlanAssignments,
    Policy,
    PublicCollections,
    RateLimits,
    Registrations,
    SecurityLog,
    SessionCallers,
    Sessions,
    Setup,
    SignIn,
    Users,
    Visitors,
    Workspaces,
  ],
  exports: [Links],
})
export class AccountsModule {}
