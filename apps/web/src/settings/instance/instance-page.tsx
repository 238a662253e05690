import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Plan, WorkspaceOverview } from '#libs/contracts/operator';
import { call } from '#web/api/client';
import { refresh, useApi, usePages } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { count, facts } from '#web/format/amounts';
import { Select } from '#web/ui/fields';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Loaded, ShowMore } from '#web/ui/states';
import { whole } from '../usage/measures.js';
import { Plans } from './plans.js';

export function InstancePage(): ReactNode {
  const pages = usePages('GET /operator/workspaces');
  return (
    <Loaded query={useApi('GET /operator/plans', { query: { limit: 500 } })}>
      {({ plans }) => (
        <>
          <Section title="All workspaces" description="With what each has used this month.">
            <Loaded query={pages}>
              {(data) => (
                <Rows>
                  {data.pages
                    .flatMap((page) => page.workspaces)
                    .map((workspace) => (
                      <WorkspaceRow key={workspace.id} workspace={workspace} plans={plans} />
                    ))}
                </Rows>
              )}
            </Loaded>
            <ShowMore pages={pages} />
          </Section>
          <Plans plans={plans} />
        </>
      )}
    </Loaded>
  );
}

function WorkspaceRow({
  workspace: { id, name, owner, memberCount, itemCount, planId, used },
  plans,
}: {
  workspace: WorkspaceOverview;
  plans: Plan[];
}): ReactNode {
  const assign = useAction((next: string) =>
    call('PUT /operator/workspaces/:id/plan', { params: { id }, body: { planId: next || null } }).then(() =>
      refresh('/operator', '/usage'),
    ),
  );
  const detail = (
    <>
      <p>{facts(owner, count(memberCount, 'member'), count(itemCount, 'item'))}</p>
      <p>
        {facts(
          count(used.questions, 'question'),
          `${whole(used.audioMinutes)} min of audio`,
          `${whole(used.storageMb)} MB`,
        )}
      </p>
    </>
  );
  return (
    <Row
      title={
        <Link to={`${id}?name=${encodeURIComponent(name)}`} className="hover:underline">
          {name}
        </Link>
      }
      detail={detail}
    >
      <Select
        aria-label={`Plan of ${name}`}
        choices={[['', 'No limits'], ...plans.map((plan) => [plan.id, plan.name] as const)]}
        value={assign.isPending ? assign.variables : (planId ?? '')}
        onChange={(event) => assign.mutate(event.target.value)}
      />
    </Row>
  );
}
