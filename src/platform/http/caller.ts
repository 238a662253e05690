import type { Request } from 'express';
import type { Scope } from '../database/scope.js';

export interface Caller {
  scope: Scope;
  /** The id of the user, key or visitor. What is private to its author, such as a conversation, is stored under it. */
  actorId: string;
}

/** A request that has passed the access guard. */
export interface IdentifiedRequest extends Request {
  caller?: Caller;
}
