import { Laptop, Smartphone } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BrowserSession } from '#libs/contracts/account';
import { call } from '#web/api/client';
import { refresh, usePages } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { facts } from '#web/format/amounts';
import { dateAndTime } from '#web/format/time';
import { Badge } from '#web/ui/badge';
import { Button } from '#web/ui/button';
import { Section } from '#web/ui/page';
import { Row, Rows } from '#web/ui/rows';
import { Loaded, ShowMore } from '#web/ui/states';

/** In order: most browsers also name the ones that they descend from. */
const BROWSERS = { Edge: /Edg/, Opera: /OPR/, Firefox: /Firefox|FxiOS/, Chrome: /Chrome|CriOS/, Safari: /Safari/ };
const SYSTEMS = {
  iPhone: /iPhone/,
  iPad: /iPad/,
  Android: /Android/,
  Windows: /Windows/,
  macOS: /Mac OS/,
  ChromeOS: /CrOS/,
  Linux: /Linux/,
};

function deviceName(userAgent: string): string {
  const [browser, system] = [BROWSERS, SYSTEMS].map(
    (names) => Object.entries(names).find(([, pattern]) => pattern.test(userAgent))?.[0],
  );
  return [browser ?? 'A browser', system].filter(Boolean).join(' on ');
}

export function Sessions(): ReactNode {
  const pages = usePages('GET /account/sessions');
  const sessions = pages.data?.pages.flatMap((page) => page.sessions) ?? [];
  const endOthers = useAction(() => call('DELETE /account/sessions').then(() => refresh('/account')));
  return (
    <Section
      title="Where you are signed in"
      actions={
        sessions.length > 1 && (
          <Button small busy={endOthers.isPending} onClick={() => endOthers.mutate()}>
            Sign out everywhere else
          </Button>
        )
      }
    >
      <Loaded query={pages} rows={2}>
        {() => (
          <Rows>
            {sessions.map((session) => (
              <SessionRow key={session.id} session={session} />
            ))}
          </Rows>
        )}
      </Loaded>
      <ShowMore pages={pages} />
    </Section>
  );
}

function SessionRow({
  session: { id, current, address, userAgent, lastSeenAt },
}: {
  session: BrowserSession;
}): ReactNode {
  const end = useAction(() => call('DELETE /account/sessions/:id', { params: { id } }).then(() => refresh('/account')));
  const Icon = userAgent?.includes('Mobile') ? Smartphone : Laptop;
  return (
    <Row
      lead={<Icon className="mx-1.5 size-5 text-muted" />}
      title={deviceName(userAgent ?? '')}
      detail={facts(address, `Last seen ${dateAndTime(lastSeenAt)}`)}
    >
      {current ? (
        <Badge tone="good">This one</Badge>
      ) : (
        <Button small busy={end.isPending} onClick={() => end.mutate()}>
          Sign out
        </Button>
      )}
    </Row>
  );
}
