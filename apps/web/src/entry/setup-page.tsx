import type { ReactNode } from 'react';
import { Navigate } from 'react-router';
import { call } from '#web/api/client';
import { useApi } from '#web/api/queries';
import { startAfresh } from '#web/session/viewer';
import { TextField } from '#web/ui/fields';
import { type Fields, Form } from '#web/ui/form';
import { EmailField, NameField, NewPasswordField } from './account-fields.js';
import { EntryLayout, useLinkToken } from './entry-layout.js';

export function SetupPage(): ReactNode {
  const token = useLinkToken();
  const session = useApi('GET /session').data;
  if (session && !session.setupRequired) return <Navigate replace to="/" />;
  if (!token) {
    return (
      <EntryLayout
        title="One step to go"
        description="Earmark printed a set-up link when it started. Open that link to create the owner's account. It is in the terminal, or in the server's log."
      />
    );
  }

  const create = async (fields: Fields): Promise<void> => {
    await call('POST /setup', {
      body: {
        token,
        name: fields.text('name'),
        email: fields.text('email'),
        password: fields.text('password'),
        workspaceName: fields.optional('workspace'),
      },
    });
    startAfresh();
  };
  return (
    <EntryLayout title="Welcome to Earmark" description="Create the owner's account. You can invite others afterwards.">
      <Form wideButton submitLabel="Create account" onSubmit={create}>
        <NameField autoFocus />
        <EmailField />
        <NewPasswordField />
        <TextField
          label="Workspace"
          name="workspace"
          maxLength={100}
          hint="Optional: the name of your show or your team."
        />
      </Form>
    </EntryLayout>
  );
}
