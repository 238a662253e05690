import type { ReactNode } from 'react';
import { type KeyScope, SCOPES } from '#libs/contracts/access';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { Copyable } from '#web/ui/copy';
import { FormDialog, showDialog, ShownOnceDialog } from '#web/ui/dialog';
import { CheckField, SelectField, TextField } from '#web/ui/fields';
import type { Fields } from '#web/ui/form';

const SCOPE_DETAILS: Record<KeyScope, { label: string; hint: string }> = {
  read: { label: 'Read', hint: 'List, search and ask' },
  write: { label: 'Write', hint: 'Add and change items' },
  delete: { label: 'Delete', hint: 'Delete items and collections' },
  admin: { label: 'Admin', hint: 'Members, keys and usage' },
};
const LIFETIMES = [
  ['', 'Never'],
  ['7', 'In 7 days'],
  ['30', 'In 30 days'],
  ['90', 'In 90 days'],
  ['365', 'In a year'],
] as const;
const DAY_MS = 86_400_000;

async function create(fields: Fields): Promise<void> {
  const scopes = SCOPES.filter((scope) => fields.checked(scope));
  if (scopes.length === 0) throw new Error('Choose at least one scope.');
  const days = Number(fields.text('days'));
  const expiresAt = days > 0 ? new Date(Date.now() + days * DAY_MS).toISOString() : null;
  const { key } = await call('POST /keys', {
    body: { name: fields.text('name'), scopes, expiresAt, allowedAddresses: fields.list('addresses') },
  });
  await refresh('/keys');
  showDialog(
    <ShownOnceDialog title="Copy your key now" description="It is not shown again.">
      <Copyable text={key} />
    </ShownOnceDialog>,
  );
}

export function NewKeyDialog(): ReactNode {
  return (
    <FormDialog title="New API key" submitLabel="Create key" onSubmit={create}>
      <TextField label="Name" name="name" required maxLength={100} hint="What will use it." />
      <fieldset className="grid grid-cols-2 gap-3">
        <legend className="mb-2 text-sm font-medium">Scopes</legend>
        {SCOPES.map((scope) => (
          <CheckField key={scope} name={scope} defaultChecked={scope === 'read'} {...SCOPE_DETAILS[scope]} />
        ))}
      </fieldset>
      <SelectField label="Expires" name="days" choices={LIFETIMES} />
      <TextField
        label="Allowed addresses"
        name="addresses"
        placeholder="203.0.113.7, 198.51.100.0/24"
        hint="Leave it empty to allow any."
      />
    </FormDialog>
  );
}
