import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { InvitationPreview } from '#libs/contracts/workspaces';
import { call } from '#web/api/client';
import { refresh, useApi } from '#web/api/queries';
import { ROLE_DETAILS } from '#web/session/roles';
import { startAfresh } from '#web/session/viewer';
import { type Fields, Form } from '#web/ui/form';
import { Notice } from '#web/ui/notice';
import { Loaded } from '#web/ui/states';
import { EmailField, NameField, NewPasswordField } from './account-fields.js';
import { BackToSignIn, EntryLayout, useLinkToken } from './entry-layout.js';
import { GoogleButton } from './google-button.js';
import { SignInForm } from './sign-in-form.js';

export function InvitePage(): ReactNode {
  const token = useLinkToken();
  const { data: invitation, error } = useQuery({
    queryKey: ['POST /invitations/preview', token],
    queryFn: () => call('POST /invitations/preview', { body: { token } }),
  });
  if (!invitation) {
    return (
      <EntryLayout title="Invitation">
        {error && (
          <Notice tone="error">
            {token ? error.message : 'This link is not complete. Open it again from your invitation.'}
          </Notice>
        )}
        <BackToSignIn />
      </EntryLayout>
    );
  }
  const { role } = invitation;
  return (
    <EntryLayout
      title={`Join ${invitation.workspaceName}`}
      description={`As ${role === 'admin' ? 'an' : 'a'} ${role} you ${ROLE_DETAILS[role].may}.`}
    >
      <Acceptance token={token} invitation={invitation} />
    </EntryLayout>
  );
}

function Acceptance({
  token,
  invitation: { email, hasAccount },
}: {
  token: string;
  invitation: InvitationPreview;
}): ReactNode {
  const accept = async (fields?: Fields): Promise<void> => {
    await call('POST /invitations/accept', {
      body: { token, name: fields?.text('name'), password: fields?.text('password') },
    });
    startAfresh();
  };
  return (
    <Loaded query={useApi('GET /session')} rows={2}>
      {({ user }) => {
        if (user?.email === email)
          return <Form wideButton submitLabel="Accept the invitation" onSubmit={() => accept()} />;
        if (user) {
          return (
            <Form
              wideButton
              submitLabel="Sign out"
              onSubmit={() => call('DELETE /session').then(() => refresh('/session'))}
            >
              <Notice tone="warning">
                This invitation is for {email}, and you are signed in as {user.email}.
              </Notice>
            </Form>
          );
        }
        if (hasAccount)
          return (
            <>
              <SignInForm email={email} onSignedIn={accept} />
              <GoogleButton next={`/invite#${token}`} />
            </>
          );
        return (
          <Form wideButton submitLabel="Create account and join" onSubmit={accept}>
            <EmailField value={email} readOnly />
            <NameField autoFocus />
            <NewPasswordField />
          </Form>
        );
      }}
    </Loaded>
  );
}
