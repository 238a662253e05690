import { WORKSPACE_HEADER, WORKSPACE_PARAMETER } from '#libs/contracts/access';
import { ApiClient, ApiError, type CallInput } from '#libs/contracts/client';
import type { ResponseOf, RouteContract } from '#libs/contracts/route';
import { checkConnection } from './connection.js';
import type { Endpoint, Endpoints } from './endpoints.js';

export type Input<Name extends Endpoint> = CallInput<Endpoints[Name]>;
export type Output<Name extends Endpoint> = ResponseOf<Endpoints[Name]>;

const client = new ApiClient('');
const GATEWAY_STATUSES = [502, 503, 504];

/** From now on every request names this workspace, so a switch in another tab cannot redirect this one. */
export function pinWorkspace(id: string): void {
  client.headers[WORKSPACE_HEADER] = id;
}

export function pinnedWorkspace(): string | undefined {
  return client.headers[WORKSPACE_HEADER];
}

/** A whole address that names the workspace: for links to share, and for requests that can carry no header. */
export function inWorkspace(path: string): string {
  const url = new URL(path, location.origin);
  const workspace = pinnedWorkspace();
  if (workspace) url.searchParams.set(WORKSPACE_PARAMETER, workspace);
  return url.href;
}

/** The client reads only a contract's method and path, and an endpoint's name holds both. */
function contractOf<Name extends Endpoint>(name: Name): Endpoints[Name] {
  const [method, path] = name.split(' ');
  return { method, path } as RouteContract as Endpoints[Name];
}

export function unreachable(): ApiError {
  checkConnection();
  return new ApiError(0, 'unreachable', 'The server cannot be reached. Check your connection.');
}

export function explain(error: unknown): never {
  const isFromProxy = error instanceof ApiError && !error.traceId && GATEWAY_STATUSES.includes(error.status);
  throw error instanceof TypeError || isFromProxy ? unreachable() : error;
}

export function apiUrl<Name extends Endpoint>(name: Name, input?: Input<Name>): string {
  return inWorkspace(client.url(contractOf(name), input));
}

export function call<Name extends Endpoint>(name: Name, input?: Input<Name>): Promise<Output<Name>> {
  return client.call(contractOf(name), input).catch(explain);
}

/** The response unread, for a stream. */
export function send<Name extends Endpoint>(name: Name, input?: Input<Name>): Promise<Response> {
  return client.send(contractOf(name), input).catch(explain);
}
