import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { call } from '#web/api/client';
import { refresh, useApi } from '#web/api/queries';
import { Copyable } from '#web/ui/copy';
import { type Fields, Form } from '#web/ui/form';
import { Notice } from '#web/ui/notice';
import { Loaded } from '#web/ui/states';
import { toast } from '#web/ui/toasts';
import { EmailField, NewPasswordField } from './account-fields.js';
import { BackToSignIn, EntryLayout, useLinkToken } from './entry-layout.js';

export function ResetPage(): ReactNode {
  const token = useLinkToken();
  const session = useApi('GET /session');
  return (
    <EntryLayout title={token ? 'Choose a new password' : 'Reset your password'}>
      {token ? (
        <ChoosePassword token={token} />
      ) : (
        <Loaded query={session} rows={1}>
          {({ features }) => (features.email ? <RequestLink /> : <AskOperator />)}
        </Loaded>
      )}
      <BackToSignIn />
    </EntryLayout>
  );
}

function ChoosePassword({ token }: { token: string }): ReactNode {
  const navigate = useNavigate();
  const save = async (fields: Fields): Promise<void> => {
    await call('POST /password-resets/complete', { body: { token, password: fields.text('password') } });
    await refresh('/session');
    toast('Your password has been changed. Sign in with it.');
    await navigate('/sign-in', { replace: true });
  };
  return (
    <Form wideButton submitLabel="Save password" onSubmit={save}>
      <NewPasswordField label="New password" autoFocus />
    </Form>
  );
}

function RequestLink(): ReactNode {
  const [isSent, setSent] = useState(false);
  if (isSent) return <Notice>If that address has an account, a link is on its way to it.</Notice>;
  return (
    <Form
      wideButton
      submitLabel="Send me a link"
      onSubmit={(fields) =>
        call('POST /password-resets', { body: { email: fields.text('email') } }).then(() => setSent(true))
      }
    >
      <EmailField autoFocus />
    </Form>
  );
}

function AskOperator(): ReactNode {
  return (
    <>
      <p className="text-muted">
        This server sends no email. Ask whoever runs it for a link, which this command gives:
      </p>
      <Copyable text="earmark admin reset-password EMAIL" />
    </>
  );
}
