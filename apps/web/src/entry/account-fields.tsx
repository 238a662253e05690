import type { ComponentProps, ReactNode } from 'react';
import type { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from '#libs/contracts/session';
import { TextField } from '#web/ui/fields';

const MIN_LENGTH: typeof MIN_PASSWORD_LENGTH = 10;
const MAX_LENGTH: typeof MAX_PASSWORD_LENGTH = 128;

type FieldProps = Partial<ComponentProps<typeof TextField>>;

export function NameField(props: FieldProps): ReactNode {
  return <TextField label="Your name" name="name" autoComplete="name" required maxLength={100} {...props} />;
}

export function EmailField(props: FieldProps): ReactNode {
  return <TextField label="Email" name="email" type="email" autoComplete="username" required {...props} />;
}

export function PasswordField(props: FieldProps): ReactNode {
  return (
    <TextField label="Password" name="password" type="password" autoComplete="current-password" required {...props} />
  );
}

export function NewPasswordField(props: FieldProps): ReactNode {
  return (
    <PasswordField
      autoComplete="new-password"
      minLength={MIN_LENGTH}
      maxLength={MAX_LENGTH}
      hint={`At least ${MIN_LENGTH} characters.`}
      {...props}
    />
  );
}

export function CodeField(props: FieldProps): ReactNode {
  return <TextField label="Code" name="code" autoComplete="one-time-code" autoCapitalize="none" required {...props} />;
}
