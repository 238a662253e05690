import type { z } from 'zod';
import type { Access } from './access.js';

export const BASE_PATH = '/api/v1';

/** One route. The server's validation and access check, the OpenAPI document and the typed client all come from it. */
export interface RouteContract {
  method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  /** Under `BASE_PATH`. A parameter named `id`, or ending in `Id`, is a UUID. */
  path: string;
  tag: string;
  summary: string;
  description?: string;
  access: Access;
  query?: z.ZodObject;
  body?: z.ZodType;
  /** Multipart file fields. The form's other fields are checked against `body`. */
  files?: Record<string, { maxCount: number; description: string }>;
  /** 200 by default, or 204 when the route returns nothing. */
  status?: number;
  /** Further successful statuses that carry the same response, with their meaning. */
  otherStatuses?: Record<number, string>;
  response?: z.ZodType;
  /** The media types of a response that is not JSON. The handler writes such a response itself. */
  produces?: readonly string[];
}

export function route<const Contract extends RouteContract>(contract: Contract): Contract {
  return contract;
}

export function successStatus(contract: RouteContract): number {
  return contract.status ?? (contract.response || contract.produces ? 200 : 204);
}

export function isIdParameter(name: string): boolean {
  return name === 'id' || name.endsWith('Id');
}

type ParameterNames<Path extends string> = Path extends `${string}:${infer Rest}`
  ? Rest extends `${infer Name}/${infer Tail}`
    ? Name | ParameterNames<Tail>
    : Rest
  : never;

export type ParamsOf<Contract extends RouteContract> = Record<ParameterNames<Contract['path']>, string>;

export type ResponseOf<Contract extends RouteContract> = Contract extends { response: z.ZodType }
  ? z.output<Contract['response']>
  : void;
