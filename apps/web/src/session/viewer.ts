import { createContext, use } from 'react';
import { type Permission, roleMay } from '#libs/contracts/access';
import { call } from '#web/api/client';
import { player } from '#web/player/player';
import { forgetPositions } from '#web/player/positions';
import { Remembered } from '#web/state/remembered';
import { type Viewer, visited } from './identify-viewer.js';

export const ViewerContext = createContext<Viewer | undefined>(undefined);

/** Google sends everyone back to the library, so the page that was asked for waits here. */
export const afterGoogle = new Remembered<string | null>('after-google', null, 'sessionStorage');

export function useViewer(): Viewer {
  const viewer = use(ViewerContext);
  if (!viewer) throw new Error('useViewer needs the ViewerGate around it.');
  return viewer;
}

/** Decides what to show. The server decides what is allowed, from the same table. */
export function useMay(): (permission: Permission) => boolean {
  const role = useViewer().workspace?.role;
  return (permission) => (role ? roleMay(role, permission) : permission === 'listen');
}

/** After a change of user or workspace the page loads anew, so nothing of the last one stays in memory. */
export function startAfresh(path = '/'): void {
  const target = new URL(path, location.origin);
  visited.write(null);
  location.assign(target.origin === location.origin ? target : '/');
}

export async function switchWorkspace(workspaceId: string): Promise<void> {
  await call('PUT /session/workspace', { body: { workspaceId } });
  player.close();
  startAfresh();
}

export async function signOut(): Promise<void> {
  await call('DELETE /session');
  forgetUser();
}

/** The next person at this browser must not find what the last one was listening to. */
export function forgetUser(): void {
  player.close();
  forgetPositions();
  startAfresh('/sign-in');
}
