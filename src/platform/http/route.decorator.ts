import { Req, RequestMapping, RequestMethod, Res, SetMetadata } from '@nestjs/common';
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Permission } from '#libs/contracts/access';
import {
  BASE_PATH,
  isIdParameter,
  type ParamsOf,
  type ResponseOf,
  type RouteContract,
  successStatus,
} from '#libs/contracts/route';
import { cleanText } from '#libs/text/clean';
import type { LocalFile } from '../storage/local-file.js';
import type { Caller, IdentifiedRequest } from './caller.js';
import { Problem } from './problem.js';
import { validate } from './validate.js';

/** All that a handler is given, already checked against its contract. */
export interface Call<Contract extends RouteContract> {
  caller: Contract['access'] extends Permission ? Caller : undefined;
  params: ParamsOf<Contract>;
  query: Contract extends { query: z.ZodObject } ? z.output<Contract['query']> : undefined;
  body: Contract extends { body: z.ZodType } ? z.output<Contract['body']> : undefined;
  /** Uploads, in a scratch folder that goes when the request ends. */
  files: Partial<Record<keyof Contract['files'], LocalFile[]>>;
  /** Aborts when the caller goes away. */
  signal: AbortSignal;
  request: Request;
  response: Response;
}

/** What a handler returns. One that has written a response of a type in `produces` returns nothing. */
export type Reply<Contract extends RouteContract> = Promise<
  Contract extends { produces: readonly string[] } ? ResponseOf<Contract> | void : ResponseOf<Contract>
>;

const CONTRACT = Symbol('route contract');

export function contractOf(handler: object): RouteContract | undefined {
  return Reflect.getMetadata(CONTRACT, handler) as RouteContract | undefined;
}

/** Serves `contract` with the method below it: `get({ caller, params }: Call<typeof contract>): Reply<typeof contract>`. */
export function Route<Contract extends RouteContract>(contract: Contract) {
  return (target: object, key: string, descriptor: { value?: (call: Call<Contract>) => Reply<Contract> }): void => {
    const handler = descriptor.value;
    const served: PropertyDescriptor = descriptor;
    served.value = async function (this: unknown, request: IdentifiedRequest, response: Response): Promise<void> {
      response.status(successStatus(contract));
      const result: unknown = await handler?.call(this, readCall(contract, request, response));
      if (response.headersSent) return;
      if (result === undefined) response.end();
      else response.json(result);
    };
    Req()(target, key, 0);
    Res()(target, key, 1);
    SetMetadata(CONTRACT, contract)(target, key, served);
    RequestMapping({ path: `${BASE_PATH}${contract.path}`, method: RequestMethod[contract.method] })(
      target,
      key,
      served,
    );
  };
}

function readCall<Contract extends RouteContract>(
  contract: Contract,
  request: IdentifiedRequest,
  response: Response,
): Call<Contract> {
  const gone = new AbortController();
  response.once('close', () => {
    if (!response.writableFinished) gone.abort();
  });
  const body: unknown = request.is('multipart/form-data') ? withoutBlanks(request.body as object) : request.body;
  return {
    caller: request.caller,
    params: readParams(request),
    query: contract.query && validate(contract.query, withoutBlanks(request.query)),
    body: contract.body && validate(contract.body, body ?? {}),
    files: readFiles(request),
    signal: gone.signal,
    request,
    response,
  } as Call<Contract>;
}

function readParams({ params }: Request): Record<string, string> {
  const entries = Object.entries(params).map(([name, value]) => [name, cleanText(String(value))] as const);
  if (entries.some(([name, value]) => isIdParameter(name) && !z.guid().safeParse(value).success))
    throw Problem.notFound('id');
  return Object.fromEntries(entries);
}

/** A form sends its unfilled fields as empty strings. */
function withoutBlanks(fields: object = {}): object {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== ''));
}

function readFiles({ files = {} }: Request): Record<string, LocalFile[]> {
  const fields = Object.entries(files as Record<string, Express.Multer.File[]>);
  return Object.fromEntries(fields.map(([field, uploads]) => [field, uploads.map(toLocalFile)]));
}

function toLocalFile({ path, originalname }: Express.Multer.File): LocalFile {
  const sentPath = cleanText(originalname);
  return { path, name: sentPath.split(/[/\\]/).at(-1) ?? '', sentPath };
}
