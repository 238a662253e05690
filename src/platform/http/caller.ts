import type { Request } from 'express';
import type { Permission } from '#libs/contracts/access';
import type { Scope } from '../database/scope.js';

/** Who did something, as the security log names them. */
export interface Actor {
  name: string;
  address?: string;
  /** The person who answers for it: for a key, the one who made the key. */
  userId?: string;
}

export interface Caller {
  scope: Scope;
  /** The id of the user, key or visitor. What is private to its author, such as a conversation, is stored under it. */
  actorId: string;
  permissions: readonly Permission[];
  actor: Actor;
}

/** Someone who is signed in, in or out of any workspace. */
export interface Person extends Actor {
  userId: string;
  email: string;
  sessionId: string;
  isOperator: boolean;
}

/** A request that has passed the access guard. */
export interface IdentifiedRequest extends Request {
  caller?: Caller;
  person?: Person;
}

/** For the routes whose rule is `account` or `operator`. */
export function personOf({ person }: IdentifiedRequest): Person {
  if (!person) throw new Error('This route does not require a session.');
  return person;
}
