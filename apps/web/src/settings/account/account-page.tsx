import type { ReactNode } from 'react';
import type { User } from '#libs/contracts/session';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { NameField, NewPasswordField, PasswordField } from '#web/entry/account-fields';
import { forgetUser, useViewer } from '#web/session/viewer';
import { useUrlState } from '#web/state/use-url-state';
import { Avatar } from '#web/ui/avatar';
import { Button } from '#web/ui/button';
import { FormDialog, showDialog } from '#web/ui/dialog';
import type { Fields } from '#web/ui/form';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { toast } from '#web/ui/toasts';
import { AuthenticatorRow } from './authenticator.js';
import { Sessions } from './sessions.js';

export function AccountPage(): ReactNode {
  const { user, features } = useViewer();
  if (!user) return null;
  return (
    <>
      <Section title="Your account">
        <Rows>
          <Row lead={<Avatar name={user.name} />} title={user.name} detail={user.email}>
            <Button small aria-label="Change name" onClick={() => showDialog(<RenameDialog user={user} />)}>
              Change
            </Button>
          </Row>
          <Row
            title="Password"
            detail={
              user.hasPassword
                ? 'Changing it signs you out everywhere else.'
                : 'You have none. To set one, sign out and choose “Forgot your password?”.'
            }
          >
            {user.hasPassword && (
              <Button small aria-label="Change password" onClick={() => showDialog(<PasswordDialog />)}>
                Change
              </Button>
            )}
          </Row>
          {user.hasPassword && <AuthenticatorRow isOn={user.hasTotp} />}
          {features.google && <GoogleRow user={user} />}
        </Rows>
      </Section>
      <Sessions />
      <Section
        title="Delete your account"
        description="First transfer or delete the workspaces that you own."
        actions={
          <Button className="text-danger" onClick={() => showDialog(<DeleteAccountDialog user={user} />)}>
            Delete account
          </Button>
        }
      />
    </>
  );
}

function RenameDialog({ user }: { user: User }): ReactNode {
  return (
    <FormDialog
      title="Change your name"
      submitLabel="Save"
      onSubmit={(fields) =>
        call('PATCH /account', { body: { name: fields.text('name') } }).then(() => refresh('/session', '/members'))
      }
    >
      <NameField defaultValue={user.name} />
    </FormDialog>
  );
}

function PasswordDialog(): ReactNode {
  const change = async (fields: Fields): Promise<void> => {
    await call('PUT /account/password', {
      body: { currentPassword: fields.text('current'), newPassword: fields.text('password') },
    });
    await refresh('/account');
    toast('Your password has been changed.');
  };
  return (
    <FormDialog title="Change your password" submitLabel="Change password" onSubmit={change}>
      <PasswordField label="Current password" name="current" />
      <NewPasswordField label="New password" />
    </FormDialog>
  );
}

function GoogleRow({ user }: { user: User }): ReactNode {
  const hasFailed = useUrlState().get('error') !== undefined;
  const connect = useAction(async () => location.assign((await call('POST /account/google')).url));
  const disconnect = useAction(() => call('DELETE /account/google').then(() => refresh('/session')));
  const action = user.hasGoogle ? disconnect : connect;
  const failure = hasFailed && (
    <span role="alert" className="text-danger">
      That did not work. Use the Google account for {user.email}.
    </span>
  );
  return (
    <Row
      title="Google"
      detail={user.hasGoogle ? 'You can sign in with Google.' : failure || 'Connect it to sign in without a password.'}
    >
      <Button small busy={action.isPending} onClick={() => action.mutate()}>
        {user.hasGoogle ? 'Disconnect' : 'Connect'}
      </Button>
    </Row>
  );
}

function DeleteAccountDialog({ user }: { user: User }): ReactNode {
  const remove = async (fields: Fields): Promise<void> => {
    await call('POST /account/delete', { body: { password: fields.text('password') || undefined } });
    forgetUser();
  };
  return (
    <FormDialog
      danger
      title="Delete your account?"
      description="You leave every workspace. This cannot be undone."
      submitLabel="Delete account"
      onSubmit={remove}
    >
      {user.hasPassword && <PasswordField />}
    </FormDialog>
  );
}
