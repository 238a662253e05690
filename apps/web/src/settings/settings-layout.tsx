import type { ReactNode } from 'react';
import { NavLink, Outlet } from 'react-router';
import { type Need, useHasAccess } from '#web/session/require';
import { Page, PageHeader } from '#web/ui/page';
import { TAB, TAB_ROW } from '#web/ui/tabs';

const PAGES: [path: string, label: string, need: Need][] = [
  ['account', 'Account', 'account'],
  ['workspace', 'Workspace', 'read'],
  ['members', 'Members', 'admin'],
  ['keys', 'API keys', 'admin'],
  ['usage', 'Usage', 'admin'],
  ['security', 'Security log', 'account'],
  ['instance', 'Instance', 'operator'],
];

export function SettingsLayout(): ReactNode {
  const hasAccess = useHasAccess();
  return (
    <Page narrow>
      <PageHeader title="Settings" />
      <nav aria-label="Settings" className={TAB_ROW}>
        {PAGES.filter(([, , need]) => hasAccess(need)).map(([path, label]) => (
          <NavLink key={path} to={path} className={TAB}>
            {label}
          </NavLink>
        ))}
      </nav>
      <div className="pt-7">
        <Outlet />
      </div>
    </Page>
  );
}
