import { type ReactNode, useState } from 'react';
import { call } from '#web/api/client';
import { useApi } from '#web/api/queries';
import { startAfresh } from '#web/session/viewer';
import { type Fields, Form } from '#web/ui/form';
import { Notice } from '#web/ui/notice';
import { Loaded } from '#web/ui/states';
import { EmailField, NameField, NewPasswordField } from './account-fields.js';
import { BackToSignIn, EntryLayout, useLinkToken } from './entry-layout.js';

export function RegisterPage(): ReactNode {
  const token = useLinkToken();
  const session = useApi('GET /session');
  const closed = <Notice>Accounts here are by invitation. Ask an admin of the workspace for one.</Notice>;
  return (
    <EntryLayout title="Create an account">
      {token ? (
        <Complete token={token} />
      ) : (
        <Loaded query={session} rows={1}>
          {({ features }) => (features.registration ? <RequestLink /> : closed)}
        </Loaded>
      )}
      <BackToSignIn />
    </EntryLayout>
  );
}

function RequestLink(): ReactNode {
  const [isSent, setSent] = useState(false);
  const send = async (fields: Fields): Promise<void> => {
    await call('POST /registrations', { body: { email: fields.text('email'), website: fields.optional('website') } });
    setSent(true);
  };
  if (isSent) return <Notice>Check your email. The link in it finishes your account.</Notice>;
  return (
    <Form wideButton submitLabel="Send me a link" onSubmit={send}>
      <EmailField autoFocus hint="We send a link to it, to be sure that it is yours." />
      {/* A trap: people never meet this field, and programs that fill in every field do. */}
      <input name="website" aria-hidden tabIndex={-1} autoComplete="off" className="sr-only" />
    </Form>
  );
}

function Complete({ token }: { token: string }): ReactNode {
  const create = async (fields: Fields): Promise<void> => {
    await call('POST /registrations/complete', {
      body: { token, name: fields.text('name'), password: fields.text('password') },
    });
    startAfresh();
  };
  return (
    <Form wideButton submitLabel="Create account" onSubmit={create}>
      <NameField autoFocus />
      <NewPasswordField />
    </Form>
  );
}
