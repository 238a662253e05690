import type { ComponentType } from 'react';
import { createBrowserRouter, Navigate, type RouteObject } from 'react-router';
import { CollectionPage } from './collections/collection-page.js';
import { LibraryPage } from './library/library-page.js';
import { type Need, Require } from './session/require.js';
import { ViewerGate } from './session/viewer-gate.js';
import { CrashPage, NotFoundPage } from './shell/error-pages.js';
import { Shell } from './shell/shell.js';

/** A page whose script is fetched when it is first opened. */
function page<Name extends string>(
  path: string,
  load: () => Promise<Record<NoInfer<Name>, ComponentType>>,
  name: Name,
): RouteObject {
  return { path, lazy: async () => ({ Component: (await load())[name] }) };
}

function needing(need: Need, children: RouteObject[]): RouteObject {
  return { element: <Require need={need} />, children };
}

const settings: RouteObject[] = [
  { index: true, element: <Navigate replace to="account" /> },
  page('account', () => import('./settings/account/account-page.js'), 'AccountPage'),
  needing('read', [page('workspace', () => import('./settings/workspace-page.js'), 'WorkspacePage')]),
  needing('admin', [
    page('members', () => import('./settings/members/members-page.js'), 'MembersPage'),
    page('keys', () => import('./settings/keys/keys-page.js'), 'KeysPage'),
    page('usage', () => import('./settings/usage/usage-page.js'), 'UsagePage'),
  ]),
  page('security', () => import('./settings/security-page.js'), 'SecurityPage'),
  needing('operator', [
    page('instance', () => import('./settings/instance/instance-page.js'), 'InstancePage'),
    page('instance/:workspaceId', () => import('./settings/usage/usage-page.js'), 'UsagePage'),
  ]),
];

const insideShell: RouteObject[] = [
  { index: true, Component: LibraryPage },
  needing('listen', [
    { path: 'collections/:id', Component: CollectionPage },
    { path: 'listen/:id', Component: CollectionPage },
    page('items/:id', () => import('./items/item-page.js'), 'ItemPage'),
    page('search', () => import('./search/search-page.js'), 'SearchPage'),
    page('similar', () => import('./similar/similar-page.js'), 'SimilarPage'),
    page('ask', () => import('./ask/ask-page.js'), 'AskPage'),
  ]),
  needing('read', [
    page('activity', () => import('./activity/activity-page.js'), 'ActivityPage'),
    page('batches/:id', () => import('./batches/batch-page.js'), 'BatchPage'),
    page('feeds/:id', () => import('./feeds/feed-page.js'), 'FeedPage'),
  ]),
  needing('write', [page('add', () => import('./add/add-page.js'), 'AddPage')]),
  needing('account', [
    {
      ...page('settings', () => import('./settings/settings-layout.js'), 'SettingsLayout'),
      index: false,
      children: settings,
    },
  ]),
  { path: '*', Component: NotFoundPage },
];

export const router = createBrowserRouter([
  {
    ErrorBoundary: CrashPage,
    HydrateFallback: () => null,
    children: [
      page('setup', () => import('./entry/setup-page.js'), 'SetupPage'),
      page('sign-in', () => import('./entry/sign-in-page.js'), 'SignInPage'),
      page('reset', () => import('./entry/reset-page.js'), 'ResetPage'),
      page('register', () => import('./entry/register-page.js'), 'RegisterPage'),
      page('invite', () => import('./entry/invite-page.js'), 'InvitePage'),
      // The inner boundary keeps the shell, and with it the player, when one page fails.
      {
        Component: ViewerGate,
        children: [{ Component: Shell, children: [{ ErrorBoundary: CrashPage, children: insideShell }] }],
      },
    ],
  },
]);
