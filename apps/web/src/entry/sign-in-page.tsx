import type { ReactNode } from 'react';
import { Link, Navigate } from 'react-router';
import { useApi } from '#web/api/queries';
import { startAfresh } from '#web/session/viewer';
import { useUrlState } from '#web/state/use-url-state';
import { Notice } from '#web/ui/notice';
import { EntryLayout } from './entry-layout.js';
import { GoogleButton } from './google-button.js';
import { SignInForm } from './sign-in-form.js';

const GOOGLE_ERRORS = new Map([
  ['no_account', 'There is no account for that Google address. Ask for an invitation.'],
  ['not_connected', 'Sign in with your password first, then connect Google in your settings.'],
  ['disposable_address', 'Disposable addresses cannot be used here.'],
]);

export function SignInPage(): ReactNode {
  const url = useUrlState();
  const session = useApi('GET /session').data;
  const error = url.get('error');
  if (session?.setupRequired) return <Navigate replace to="/setup" />;
  if (session?.user) return <Navigate replace to="/" />;

  return (
    <EntryLayout title="Sign in">
      {error && (
        <Notice tone="error">{GOOGLE_ERRORS.get(error) ?? 'Signing in with Google did not work. Try again.'}</Notice>
      )}
      <SignInForm startsAtCode={url.get('step') === 'second-factor'} onSignedIn={() => startAfresh(url.get('next'))} />
      <GoogleButton next={url.get('next')} />
      <p className="flex justify-between gap-4 text-sm">
        <Link to="/reset" className="link">
          Forgot your password?
        </Link>
        {session?.features.registration && (
          <Link to="/register" className="link">
            Create an account
          </Link>
        )}
      </p>
    </EntryLayout>
  );
}
