import type { ReactNode } from 'react';
import type { GivenRole, Invitation, SentInvitation } from '#libs/contracts/workspaces';
import { call } from '#web/api/client';
import { refresh, usePages } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { EmailField } from '#web/entry/account-fields';
import { facts } from '#web/format/amounts';
import { date } from '#web/format/time';
import { GIVEN_ROLES, ROLE_DETAILS } from '#web/session/roles';
import { Badge } from '#web/ui/badge';
import { Button } from '#web/ui/button';
import { Copyable } from '#web/ui/copy';
import { FormDialog, showDialog, ShownOnceDialog } from '#web/ui/dialog';
import { SelectField } from '#web/ui/fields';
import { Notice } from '#web/ui/notice';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Loaded, ShowMore } from '#web/ui/states';
import { toast } from '#web/ui/toasts';

async function report({ email, link, warning, expiresAt }: SentInvitation): Promise<void> {
  await refresh('/invitations');
  if (!link) return toast(`The invitation has been sent to ${email}.`);
  showDialog(
    <ShownOnceDialog
      title="Pass this link on"
      description={`It is for ${email}, works until ${date(expiresAt)}, and is not shown again.`}
    >
      {warning && <Notice tone="warning">{warning}</Notice>}
      <Copyable text={link} />
    </ShownOnceDialog>,
  );
}

export function InviteDialog(): ReactNode {
  return (
    <FormDialog
      title="Invite someone"
      submitLabel="Invite"
      onSubmit={(fields) =>
        call('POST /invitations', {
          body: { email: fields.text('email'), role: fields.text('role') as GivenRole },
        }).then(report)
      }
    >
      <EmailField autoComplete="off" />
      <SelectField
        label="Role"
        name="role"
        defaultValue="member"
        choices={GIVEN_ROLES.map((role) => [role, `${ROLE_DETAILS[role].label}: ${ROLE_DETAILS[role].may}`])}
      />
    </FormDialog>
  );
}

export function Invitations(): ReactNode {
  const pages = usePages('GET /invitations');
  const invitations = pages.data?.pages.flatMap((page) => page.invitations) ?? [];
  return (
    <Section title="Invitations">
      <Loaded query={pages} rows={1}>
        {() =>
          invitations.length > 0 ? (
            <Rows>
              {invitations.map((invitation) => (
                <InvitationRow key={invitation.id} invitation={invitation} />
              ))}
            </Rows>
          ) : (
            <p className="text-sm text-muted">None are waiting for an answer.</p>
          )
        }
      </Loaded>
      <ShowMore pages={pages} />
    </Section>
  );
}

function InvitationRow({ invitation: { id, email, role, expired, expiresAt } }: { invitation: Invitation }): ReactNode {
  const resend = useAction(() => call('POST /invitations/:id/resend', { params: { id } }).then(report));
  const cancel = useAction(() =>
    call('DELETE /invitations/:id', { params: { id } }).then(() => refresh('/invitations')),
  );
  return (
    <Row
      title={
        <>
          {email} {expired && <Badge tone="bad">Expired</Badge>}
        </>
      }
      detail={facts(ROLE_DETAILS[role].label, !expired && `Until ${date(expiresAt)}`)}
    >
      <Button small busy={resend.isPending} onClick={() => resend.mutate()}>
        Resend
      </Button>
      <Button small tone="quiet" busy={cancel.isPending} onClick={() => cancel.mutate()}>
        Cancel
      </Button>
    </Row>
  );
}
