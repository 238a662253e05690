import type { ReactNode } from 'react';
import { encode } from 'uqr';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { CodeField, PasswordField } from '#web/entry/account-fields';
import { Badge } from '#web/ui/badge';
import { Button } from '#web/ui/button';
import { Copyable } from '#web/ui/copy';
import { FormDialog, showDialog, ShownOnceDialog } from '#web/ui/dialog';
import type { Fields } from '#web/ui/form';
import { Row } from '#web/ui/rows';

type Confirmed = (body: { password: string }) => Promise<void>;

function withPassword(title: string, action: Confirmed): () => void {
  return () =>
    showDialog(
      <FormDialog
        title={title}
        description="Confirm that it is you."
        submitLabel="Continue"
        onSubmit={(fields) => action({ password: fields.text('password') })}
      >
        <PasswordField />
      </FormDialog>,
    );
}

const turnOn = withPassword('Turn on two-step sign-in', async (body) =>
  showDialog(<ScanDialog {...await call('POST /account/totp', { body })} />),
);
const turnOff = withPassword('Turn off two-step sign-in', (body) =>
  call('POST /account/totp/disable', { body }).then(() => refresh('/session')),
);
const replaceCodes = withPassword('Replace your recovery codes', async (body) =>
  showRecoveryCodes((await call('POST /account/recovery-codes', { body })).recoveryCodes),
);

export function AuthenticatorRow({ isOn }: { isOn: boolean }): ReactNode {
  return (
    <Row
      title={<>Two-step sign-in {isOn && <Badge tone="good">On</Badge>}</>}
      detail="Asks for a code from an authenticator app as well as your password."
    >
      {isOn && (
        <Button small onClick={replaceCodes}>
          New recovery codes
        </Button>
      )}
      <Button small onClick={isOn ? turnOff : turnOn}>
        {isOn ? 'Turn off' : 'Turn on'}
      </Button>
    </Row>
  );
}

function ScanDialog({ uri, recoveryCodes }: { uri: string; recoveryCodes: string[] }): ReactNode {
  const confirm = async (fields: Fields): Promise<void> => {
    await call('POST /account/totp/confirm', { body: { code: fields.text('code') } });
    await refresh('/session');
    showRecoveryCodes(recoveryCodes);
  };
  return (
    <FormDialog
      title="Scan this with your authenticator"
      description="Or give it the key below. Then enter the code that it shows."
      submitLabel="Turn on"
      onSubmit={confirm}
    >
      <QrCode text={uri} />
      <Copyable text={new URLSearchParams(uri.split('?')[1]).get('secret') ?? uri} />
      <CodeField inputMode="numeric" autoFocus />
    </FormDialog>
  );
}

function showRecoveryCodes(codes: string[]): void {
  showDialog(
    <ShownOnceDialog
      title="Keep these recovery codes"
      description="Each signs you in once if you lose your authenticator. They are not shown again."
    >
      <Copyable text={codes.join('\n')} />
    </ShownOnceDialog>,
  );
}

function QrCode({ text }: { text: string }): ReactNode {
  const { data, size } = encode(text, { border: 4 });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg
      role="img"
      aria-label="QR code"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
      className="mx-auto size-48 rounded-lg bg-[#fff]"
    >
      <path d={squares} />
    </svg>
  );
}
