import { BookOpen, ChevronsUpDown, Keyboard, LogIn, LogOut, Plus, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { BASE_PATH } from '#libs/contracts/route';
import { useAction } from '#web/api/use-action';
import { signOut, switchWorkspace, useViewer } from '#web/session/viewer';
import { useStore } from '#web/state/store';
import { Avatar } from '#web/ui/avatar';
import { showDialog } from '#web/ui/dialog';
import { Menu, MenuChoices, MenuItem, MenuLink, MenuSeparator } from '#web/ui/menu';
import { NewWorkspaceDialog } from './new-workspace-dialog.js';
import { ShortcutsDialog } from './shortcuts-dialog.js';
import { chooseTheme, theme, THEMES } from './theme.js';

export function AccountMenu(): ReactNode {
  const { user, workspace } = useViewer();
  const chosenTheme = useStore(theme, (name) => name);
  const leaving = useAction(signOut);
  const name = user?.name ?? 'Visitor';

  const trigger = (
    <button type="button" className="flex min-w-0 items-center gap-3 rounded-lg p-1.5 text-left hover:bg-tint lg:grow">
      <Avatar name={name} />
      <span className="min-w-0 grow max-lg:sr-only">
        <span className="sr-only">Account: </span>
        <span className="block truncate text-sm font-semibold">{name}</span>
        <span className="block truncate text-xs text-muted">{workspace?.name ?? 'No workspace'}</span>
      </span>
      <ChevronsUpDown className="text-muted max-lg:hidden" />
    </button>
  );

  return (
    <Menu trigger={trigger} align="start">
      <Workspaces />
      <MenuChoices label="Theme" choices={THEMES} value={chosenTheme} onChange={chooseTheme} />
      <MenuSeparator />
      {user && (
        <MenuLink icon={Settings} to="/settings/account">
          Settings
        </MenuLink>
      )}
      <MenuItem icon={Keyboard} onClick={() => showDialog(<ShortcutsDialog />)}>
        Keyboard shortcuts
      </MenuItem>
      {user && (
        <MenuItem icon={BookOpen} onClick={() => open(`${BASE_PATH}/docs`)}>
          API reference
        </MenuItem>
      )}
      {user ? (
        <MenuItem icon={LogOut} onClick={() => leaving.mutate()}>
          Sign out
        </MenuItem>
      ) : (
        <MenuLink icon={LogIn} to="/sign-in">
          Sign in
        </MenuLink>
      )}
    </Menu>
  );
}

function Workspaces(): ReactNode {
  const { workspace, workspaces, canCreateWorkspace } = useViewer();
  const switching = useAction(switchWorkspace);
  if (workspaces.length === 0) return null;
  return (
    <>
      <MenuChoices
        label="Workspace"
        choices={workspaces.map(({ id, name }) => [id, name])}
        value={workspace?.id ?? ''}
        onChange={(id) => switching.mutate(id)}
      />
      {canCreateWorkspace && (
        <MenuItem icon={Plus} onClick={() => showDialog(<NewWorkspaceDialog />)}>
          New workspace
        </MenuItem>
      )}
      <MenuSeparator />
    </>
  );
}
