import type { ReactNode } from 'react';
import { call } from '#web/api/client';
import { startAfresh } from '#web/session/viewer';
import { FormDialog } from '#web/ui/dialog';
import { TextField } from '#web/ui/fields';

export function NewWorkspaceDialog(): ReactNode {
  return (
    <FormDialog
      title="New workspace"
      description="It has its own library, members and keys. You will be its owner."
      submitLabel="Create workspace"
      onSubmit={async (fields) => {
        await call('POST /workspaces', { body: { name: fields.text('name') } });
        startAfresh();
      }}
    >
      <TextField label="Name" name="name" required maxLength={100} />
    </FormDialog>
  );
}
