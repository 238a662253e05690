import type { ReactNode } from 'react';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { ROLE_DETAILS } from '#web/session/roles';
import { startAfresh, useMay, useViewer } from '#web/session/viewer';
import { Button } from '#web/ui/button';
import { FormDialog, showDialog } from '#web/ui/dialog';
import { TextField } from '#web/ui/fields';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';

export function WorkspacePage(): ReactNode {
  const { workspace } = useViewer();
  const may = useMay();
  if (!workspace?.role) return null;
  const { id, name, role } = workspace;
  return (
    <>
      <Section title="This workspace">
        <Rows>
          <Row title="Name" detail={name}>
            {may('admin') && (
              <Button small onClick={() => showDialog(<RenameDialog name={name} />)}>
                Rename
              </Button>
            )}
          </Row>
          <Row title="Your role" detail={`${ROLE_DETAILS[role].label}: ${ROLE_DETAILS[role].may}`}>
            {!may('owner') && (
              <Button small onClick={() => showDialog(<LeaveDialog id={id} name={name} />)}>
                Leave
              </Button>
            )}
          </Row>
        </Rows>
      </Section>
      {may('owner') && (
        <Section
          title="Delete this workspace"
          description="To hand it over instead, make another member the owner under Members."
          actions={
            <Button className="text-danger" onClick={() => showDialog(<DeleteDialog name={name} />)}>
              Delete workspace
            </Button>
          }
        />
      )}
    </>
  );
}

function RenameDialog({ name }: { name: string }): ReactNode {
  return (
    <FormDialog
      title="Rename the workspace"
      submitLabel="Save"
      onSubmit={(fields) =>
        call('PATCH /workspace', { body: { name: fields.text('name') } }).then(() => refresh('/session'))
      }
    >
      <TextField label="Name" name="name" required maxLength={100} defaultValue={name} />
    </FormDialog>
  );
}

function LeaveDialog({ id, name }: { id: string; name: string }): ReactNode {
  return (
    <FormDialog
      danger
      title={`Leave “${name}”?`}
      description="To come back, you will need a new invitation."
      submitLabel="Leave"
      onSubmit={() => call('POST /workspaces/:id/leave', { params: { id } }).then(() => startAfresh())}
    />
  );
}

function DeleteDialog({ name }: { name: string }): ReactNode {
  return (
    <FormDialog
      danger
      title={`Delete “${name}”?`}
      description="Its items, files, conversations and keys are deleted for everyone. This cannot be undone."
      submitLabel="Delete workspace"
      onSubmit={(fields) =>
        call('DELETE /workspace', { query: { name: fields.text('name') } }).then(() => startAfresh())
      }
    >
      <TextField label="Type its name to confirm" name="name" required autoComplete="off" />
    </FormDialog>
  );
}
