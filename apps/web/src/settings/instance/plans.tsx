import { Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Plan } from '#libs/contracts/operator';
import type { Limits } from '#libs/contracts/usage';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { count, facts } from '#web/format/amounts';
import { Badge } from '#web/ui/badge';
import { Button } from '#web/ui/button';
import { FormDialog, showDialog } from '#web/ui/dialog';
import { CheckField, TextField } from '#web/ui/fields';
import type { Fields } from '#web/ui/form';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { LIMIT_LABELS } from '../usage/measures.js';

export function Plans({ plans }: { plans: Plan[] }): ReactNode {
  return (
    <Section
      title="Plans"
      description="A plan sets monthly limits. A workspace without one has none."
      actions={
        <Button icon={Plus} onClick={() => showDialog(<PlanDialog />)}>
          New plan
        </Button>
      }
    >
      {plans.length > 0 && (
        <Rows>
          {plans.map((plan) => (
            <PlanRow key={plan.id} plan={plan} />
          ))}
        </Rows>
      )}
    </Section>
  );
}

function PlanRow({ plan }: { plan: Plan }): ReactNode {
  const remove = useAction(() =>
    call('DELETE /operator/plans/:id', { params: { id: plan.id } }).then(() => refresh('/operator')),
  );
  const limits = LIMIT_LABELS.map(([name, label]) => `${label}: ${plan.limits[name]?.toLocaleString() ?? 'no limit'}`);
  return (
    <Row
      title={
        <>
          {plan.name} {plan.isDefault && <Badge tone="good">Default</Badge>}
        </>
      }
      detail={facts(...limits, count(plan.workspaceCount, 'workspace'))}
    >
      <Button small onClick={() => showDialog(<PlanDialog plan={plan} />)}>
        Edit
      </Button>
      {plan.workspaceCount === 0 && (
        <Button small tone="quiet" busy={remove.isPending} onClick={() => remove.mutate()}>
          Delete
        </Button>
      )}
    </Row>
  );
}

function PlanDialog({ plan }: { plan?: Plan }): ReactNode {
  const save = async (fields: Fields): Promise<void> => {
    const limit = (name: keyof Limits): number | null => (fields.optional(name) ? Number(fields.text(name)) : null);
    const body = {
      name: fields.text('name'),
      isDefault: fields.checked('isDefault'),
      limits: { questions: limit('questions'), audioMinutes: limit('audioMinutes'), storageMb: limit('storageMb') },
    };
    await (plan
      ? call('PUT /operator/plans/:id', { params: { id: plan.id }, body })
      : call('POST /operator/plans', { body }));
    await refresh('/operator', '/usage');
  };
  return (
    <FormDialog
      title={plan ? 'Edit plan' : 'New plan'}
      description="Questions and audio count by the month, and storage at any one time."
      submitLabel="Save"
      onSubmit={save}
    >
      <TextField label="Name" name="name" required maxLength={100} defaultValue={plan?.name} />
      <div className="grid gap-4 sm:grid-cols-3">
        {LIMIT_LABELS.map(([name, label]) => (
          <TextField
            key={name}
            label={label}
            name={name}
            type="number"
            min={0}
            placeholder="No limit"
            defaultValue={plan?.limits[name] ?? ''}
          />
        ))}
      </div>
      <CheckField label="Give it to new workspaces" name="isDefault" defaultChecked={plan?.isDefault} />
    </FormDialog>
  );
}
