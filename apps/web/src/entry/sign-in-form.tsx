import { type ReactNode, useState } from 'react';
import { call } from '#web/api/client';
import { type Fields, Form } from '#web/ui/form';
import { CodeField, EmailField, PasswordField } from './account-fields.js';

interface SignInFormProps {
  email?: string;
  startsAtCode?: boolean;
  onSignedIn: () => Promise<void> | void;
}

export function SignInForm({ email, startsAtCode = false, onSignedIn }: SignInFormProps): ReactNode {
  const [needsCode, setNeedsCode] = useState(startsAtCode);

  const sendPassword = async (fields: Fields): Promise<void> => {
    const { secondFactorRequired } = await call('POST /session', {
      body: { email: fields.text('email'), password: fields.text('password') },
    });
    if (secondFactorRequired) setNeedsCode(true);
    else await onSignedIn();
  };
  const sendCode = async (fields: Fields): Promise<void> => {
    await call('POST /session/second-factor', { body: { code: fields.text('code') } });
    await onSignedIn();
  };

  return needsCode ? (
    <Form key="code" wideButton submitLabel="Verify" onSubmit={sendCode} onCancel={() => setNeedsCode(false)}>
      <CodeField autoFocus hint="From your authenticator app, or one of your recovery codes." />
    </Form>
  ) : (
    <Form key="password" wideButton submitLabel="Sign in" onSubmit={sendPassword}>
      <EmailField defaultValue={email} readOnly={email !== undefined} autoFocus={email === undefined} />
      <PasswordField autoFocus={email !== undefined} />
    </Form>
  );
}
