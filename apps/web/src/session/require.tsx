import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Outlet } from 'react-router';
import type { Access } from '#libs/contracts/access';
import { ButtonLink } from '#web/ui/button';
import { Empty } from '#web/ui/states';
import { useMay, useViewer } from './viewer.js';

export type Need = Exclude<Access, 'anyone'>;

export function useHasAccess(): (need: Need) => boolean {
  const { user, workspace } = useViewer();
  const may = useMay();
  return (need) => {
    if (need === 'account') return user !== null;
    if (need === 'operator') return user?.isOperator === true;
    return workspace !== undefined && may(need);
  };
}

/** No link leads to a page that the viewer cannot use, but an address that was passed on may. */
export function Require({ need }: { need: Need }): ReactNode {
  const { user } = useViewer();
  if (useHasAccess()(need)) return <Outlet />;
  return (
    <Empty
      icon={Lock}
      title="This page is not open to you"
      action={!user && <ButtonLink to="/sign-in">Sign in</ButtonLink>}
    >
      {user ? 'Your role does not include it. An admin can change that.' : 'It needs an account.'}
    </Empty>
  );
}
