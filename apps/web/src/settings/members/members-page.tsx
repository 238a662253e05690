import { Crown, UserMinus, UserPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GivenRole, Member } from '#libs/contracts/workspaces';
import { call } from '#web/api/client';
import { refresh, usePages } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { facts } from '#web/format/amounts';
import { GIVEN_ROLES, ROLE_DETAILS } from '#web/session/roles';
import { useMay, useViewer } from '#web/session/viewer';
import { Avatar } from '#web/ui/avatar';
import { Badge } from '#web/ui/badge';
import { Button } from '#web/ui/button';
import { FormDialog, showDialog } from '#web/ui/dialog';
import { Select } from '#web/ui/fields';
import { MenuItem, MoreMenu } from '#web/ui/menu';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Loaded, ShowMore } from '#web/ui/states';
import { Invitations, InviteDialog } from './invitations.js';

export function MembersPage(): ReactNode {
  const pages = usePages('GET /members');
  return (
    <>
      <Section
        title="Members"
        actions={
          <Button tone="primary" icon={UserPlus} onClick={() => showDialog(<InviteDialog />)}>
            Invite
          </Button>
        }
      >
        <Loaded query={pages}>
          {(data) => (
            <Rows>
              {data.pages
                .flatMap((page) => page.members)
                .map((member) => (
                  <MemberRow key={member.id} member={member} />
                ))}
            </Rows>
          )}
        </Loaded>
        <ShowMore pages={pages} />
      </Section>
      <Invitations />
    </>
  );
}

function MemberRow({ member }: { member: Member }): ReactNode {
  const isSelf = useViewer().user?.id === member.id;
  return (
    <Row
      lead={<Avatar name={member.name} />}
      title={isSelf ? `${member.name} (you)` : member.name}
      detail={facts(member.email, member.hasTotp && 'Two-step sign-in')}
    >
      {isSelf || member.role === 'owner' ? (
        <Badge>{ROLE_DETAILS[member.role].label}</Badge>
      ) : (
        <MemberControls member={member} />
      )}
    </Row>
  );
}

function MemberControls({ member: { id, name, role } }: { member: Member }): ReactNode {
  const change = useAction((next: GivenRole) =>
    call('PATCH /members/:id', { params: { id }, body: { role: next } }).then(() =>
      refresh('/members', '/invitations'),
    ),
  );
  const transfer = (
    <FormDialog
      danger
      title={`Make ${name} the owner?`}
      description="You become an admin, and only the new owner can undo this."
      submitLabel="Transfer ownership"
      onSubmit={() =>
        call('POST /workspace/transfer', { body: { userId: id } }).then(() => refresh('/session', '/members'))
      }
    />
  );
  const removal = (
    <FormDialog
      danger
      title={`Remove ${name}?`}
      description="The keys and invitations that they made stop working. What they added stays."
      submitLabel="Remove"
      onSubmit={() => call('DELETE /members/:id', { params: { id } }).then(() => refresh('/members', '/invitations'))}
    />
  );
  return (
    <>
      <Select
        aria-label={`Role of ${name}`}
        choices={GIVEN_ROLES.map((given) => [given, ROLE_DETAILS[given].label])}
        value={change.isPending ? change.variables : role}
        onChange={(event) => change.mutate(event.target.value as GivenRole)}
      />
      <MoreMenu label={`Actions for ${name}`}>
        {useMay()('owner') && (
          <MenuItem icon={Crown} onClick={() => showDialog(transfer)}>
            Make owner
          </MenuItem>
        )}
        <MenuItem danger icon={UserMinus} onClick={() => showDialog(removal)}>
          Remove
        </MenuItem>
      </MoreMenu>
    </>
  );
}
