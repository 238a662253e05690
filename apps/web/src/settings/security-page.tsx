import { ShieldCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SecurityEvent } from '#libs/contracts/security-log';
import { usePages } from '#web/api/queries';
import { facts } from '#web/format/amounts';
import { dateAndTime } from '#web/format/time';
import { useHasAccess } from '#web/session/require';
import { useUrlState } from '#web/state/use-url-state';
import { Badge } from '#web/ui/badge';
import { Chips } from '#web/ui/chips';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Empty, Loaded, ShowMore } from '#web/ui/states';

const LOGS = [
  { name: 'workspace', label: 'This workspace', need: 'admin', endpoint: 'GET /security-log' },
  { name: 'account', label: 'Your account', need: 'account', endpoint: 'GET /account/security-log' },
  { name: 'instance', label: 'The whole instance', need: 'operator', endpoint: 'GET /operator/security-log' },
] as const;

export function SecurityPage(): ReactNode {
  const url = useUrlState();
  const hasAccess = useHasAccess();
  const logs = LOGS.filter(({ need }) => hasAccess(need));
  const log = logs.find(({ name }) => name === url.get('log')) ?? logs[0] ?? LOGS[1];
  const pages = usePages(log.endpoint);
  const events = pages.data?.pages.flatMap((page) => page.events) ?? [];
  const choice = logs.length > 1 && (
    <Chips
      label="Whose events"
      choices={logs.map(({ name, label }) => [name, label])}
      value={log.name}
      onChange={(name) => url.set({ log: name })}
    />
  );
  return (
    <Section title="Security log" actions={choice}>
      <Loaded query={pages}>
        {() =>
          events.length > 0 ? (
            <Rows>
              {events.map((event) => (
                <EventRow key={event.id} event={event} />
              ))}
            </Rows>
          ) : (
            <Empty icon={ShieldCheck} title="Nothing has been logged yet" />
          )
        }
      </Loaded>
      <ShowMore pages={pages} />
    </Section>
  );
}

function EventRow({ event: { type, detail, actor, address, at } }: { event: SecurityEvent }): ReactNode {
  return (
    <Row title={detail} detail={facts(dateAndTime(at), actor, address)}>
      {type === 'sign_in_failed' && <Badge tone="bad">Failed</Badge>}
    </Row>
  );
}
