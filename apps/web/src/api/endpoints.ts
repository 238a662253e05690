import type { accountRoutes } from '#libs/contracts/account';
import type { activityRoutes } from '#libs/contracts/activity';
import type { askRoutes, conversationRoutes } from '#libs/contracts/ask';
import type { batchRoutes } from '#libs/contracts/batches';
import type { collectionRoutes } from '#libs/contracts/collections';
import type { feedRoutes } from '#libs/contracts/feeds';
import type { ingestionRoutes } from '#libs/contracts/ingestion';
import type { insightRoutes } from '#libs/contracts/insights';
import type { itemRoutes } from '#libs/contracts/items';
import type { keyRoutes } from '#libs/contracts/keys';
import type { localModelRoutes } from '#libs/contracts/local-models';
import type { operatorRoutes } from '#libs/contracts/operator';
import type { sampleRoutes } from '#libs/contracts/samples';
import type { searchRoutes } from '#libs/contracts/search';
import type { securityLogRoutes } from '#libs/contracts/security-log';
import type { sessionRoutes } from '#libs/contracts/session';
import type { usageRoutes } from '#libs/contracts/usage';
import type { invitationRoutes, memberRoutes, publicRoutes, workspaceRoutes } from '#libs/contracts/workspaces';

type ContractsIn<Group> = Group extends unknown ? Group[keyof Group] : never;

type Contract = ContractsIn<
  | typeof accountRoutes
  | typeof activityRoutes
  | typeof askRoutes
  | typeof batchRoutes
  | typeof collectionRoutes
  | typeof conversationRoutes
  | typeof feedRoutes
  | typeof ingestionRoutes
  | typeof insightRoutes
  | typeof invitationRoutes
  | typeof itemRoutes
  | typeof keyRoutes
  | typeof localModelRoutes
  | typeof memberRoutes
  | typeof operatorRoutes
  | typeof publicRoutes
  | typeof sampleRoutes
  | typeof searchRoutes
  | typeof securityLogRoutes
  | typeof sessionRoutes
  | typeof usageRoutes
  | typeof workspaceRoutes
>;

/**
 * Each contract under a name such as `GET /items/:id`. Only their types are imported, so the compiler checks every
 * call while neither the schemas nor zod reach the browser.
 */
export type Endpoints = { [Each in Contract as `${Each['method']} ${Each['path']}`]: Each };
export type Endpoint = keyof Endpoints;
