import { WORKSPACE_PARAMETER } from '#libs/contracts/access';
import { ApiError } from '#libs/contracts/client';
import type { Membership, SessionState } from '#libs/contracts/session';
import type { PublicCollection } from '#libs/contracts/workspaces';
import { call, pinnedWorkspace, pinWorkspace } from '#web/api/client';
import { Remembered } from '#web/state/remembered';

/** Who is looking, and at which workspace. Without a role, they are visiting its public collections. */
export interface Viewer extends SessionState {
  workspace?: Omit<Membership, 'role'> & Partial<Membership>;
}

/** The public collection through which this tab came in. */
export const visited = new Remembered<string | null>('visited', null, 'sessionStorage');

let wasMember = false;

export async function identifyViewer(): Promise<Viewer> {
  const session = await call('GET /session');
  const pinned = pinnedWorkspace();
  const workspace = await chooseWorkspace(session, pinned);
  // The session has ended or the membership has: nothing that was loaded may stay.
  if (pinned && (workspace?.id !== pinned || (wasMember && !workspace.role))) leave(session);
  else if (workspace) pinWorkspace(workspace.id);
  wasMember = workspace?.role !== undefined;
  return { ...session, workspace };
}

/** Signing in leads back to this address. For someone still signed in, it would show another workspace's page. */
function leave({ user }: SessionState): void {
  if (user) location.assign('/');
  else location.reload();
}

async function chooseWorkspace(session: SessionState, pinned: string | undefined): Promise<Viewer['workspace']> {
  const membership = (id: string | null): Membership | undefined => session.workspaces.find((each) => each.id === id);
  const named = pinned ?? new URLSearchParams(location.search).get(WORKSPACE_PARAMETER);
  if (membership(named)) {
    if (named && !pinned && named !== session.workspaceId)
      await call('PUT /session/workspace', { body: { workspaceId: named } });
    visited.write(null);
    return membership(named);
  }
  const isFromOutside = !session.user || named !== null || location.pathname.startsWith('/listen/');
  const visit =
    (isFromOutside ? await publicCollectionInAddress() : undefined) ?? (await publicCollection(visited.read()));
  visited.write(visit?.id ?? null);
  if (!visit) return membership(session.workspaceId);
  return membership(visit.workspaceId) ?? { id: visit.workspaceId, name: visit.workspaceName };
}

async function publicCollectionInAddress(): Promise<PublicCollection | undefined> {
  const [, section, id] = location.pathname.split('/');
  if (!id) return undefined;
  if (section === 'listen' || section === 'collections') return publicCollection(id);
  if (section !== 'items') return undefined;
  const item = await call('GET /items/:id', { params: { id } }).catch(unlessRefused);
  return publicCollection(item?.collectionId);
}

async function publicCollection(id: string | null | undefined): Promise<PublicCollection | undefined> {
  return id ? call('GET /public/collections/:id', { params: { id } }).catch(unlessRefused) : undefined;
}

function unlessRefused(error: unknown): undefined {
  if (error instanceof ApiError && [400, 401, 403, 404].includes(error.status)) return undefined;
  throw error;
}
