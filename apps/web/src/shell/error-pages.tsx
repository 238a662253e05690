import { CloudAlert, Compass } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { checkConnection, connection } from '#web/api/connection';
import { Button, ButtonLink } from '#web/ui/button';
import { PageTitle } from '#web/ui/page';
import { Empty } from '#web/ui/states';

export function NotFoundPage(): ReactNode {
  return (
    <Empty icon={Compass} title="There is no such page" action={<ButtonLink to="/">Go to the library</ButtonLink>}>
      <PageTitle>Not found</PageTitle>
      Check the address, or start again from the library.
    </Empty>
  );
}

/** Mostly seen when a page's script could not be fetched, which a browser tries only once until it reloads. */
export function CrashPage(): ReactNode {
  useEffect(() => {
    checkConnection();
    return connection.subscribe(() => connection.state === 'online' && location.reload());
  }, []);
  return (
    <div role="alert">
      <Empty
        icon={CloudAlert}
        title="This page could not be shown"
        action={<Button onClick={() => location.reload()}>Reload</Button>}
      >
        The server may be away, or Earmark may have been updated since you opened it.
      </Empty>
    </div>
  );
}
