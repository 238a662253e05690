import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import type { Access } from '#libs/contracts/access';
import { ProblemDetails } from '#libs/contracts/problem';
import { BASE_PATH, isIdParameter, type RouteContract, successStatus } from '#libs/contracts/route';
import { VERSION } from '../package.js';

type JsonSchema = z.core.JSONSchema.BaseSchema;

const KEY = { apiKey: [] };
const SESSION = { session: [] };
const NOTHING = {};
const SECURITY: Partial<Record<Access, object[]>> = {
  anyone: [],
  listen: [KEY, SESSION, NOTHING],
  account: [SESSION],
  owner: [SESSION],
  operator: [SESSION],
};

const BINARY = { type: 'string', format: 'binary' } as const;

export function openApiDocument(contracts: readonly RouteContract[]): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const contract of contracts.toSorted((a, b) => a.path.localeCompare(b.path))) {
    const path = contract.path.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [contract.method.toLowerCase()]: operation(contract) };
  }
  return {
    openapi: '3.1.0',
    info: {
      title: 'Earmark',
      version: VERSION,
      description: 'Ask questions of podcasts and documents. Times are seconds from the start; pages count from 1.',
      license: { name: 'MIT', identifier: 'MIT' },
    },
    servers: [{ url: BASE_PATH }],
    paths,
    components: {
      securitySchemes: {
        apiKey: { type: 'http', scheme: 'bearer' },
        session: { type: 'apiKey', in: 'cookie', name: 'earmark.session_token' },
      },
      schemas: { Problem: jsonSchema(ProblemDetails, 'output') },
    },
  };
}

function jsonSchema(schema: z.ZodType, io: 'input' | 'output'): JsonSchema {
  const { $schema: _, ...rest } = z.toJSONSchema(schema, {
    io,
    unrepresentable: 'any',
    override({ jsonSchema: node }) {
      // A format says the same as zod's long pattern, and later releases may add fields to any object.
      if (node.format) delete node.pattern;
      if (node.additionalProperties === false) delete node.additionalProperties;
    },
  });
  return rest;
}

function operation(contract: RouteContract): object {
  const { method, path, tag, summary, description, access } = contract;
  return {
    operationId: method.toLowerCase() + path.replace(/\W+(\w)/g, (_, letter: string) => letter.toUpperCase()),
    tags: [tag],
    summary,
    description,
    'x-access': access,
    security: SECURITY[access] ?? [KEY, SESSION],
    parameters: [...pathParameters(contract), ...queryParameters(contract)],
    requestBody: requestBody(contract),
    responses: responses(contract),
  };
}

function pathParameters({ path }: RouteContract): object[] {
  return [...path.matchAll(/:(\w+)/g)].map(([, name = '']) => ({
    name,
    in: 'path',
    required: true,
    schema: { type: 'string', ...(isIdParameter(name) && { format: 'uuid' }) },
  }));
}

function queryParameters({ query }: RouteContract): object[] {
  const { properties = {}, required = [] } = query ? jsonSchema(query, 'input') : {};
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    in: 'query',
    required: required.includes(name),
    description: typeof schema === 'object' ? schema.description : undefined,
    schema,
  }));
}

function requestBody({ body, files }: RouteContract): object | undefined {
  if (!body && !files) return undefined;
  const fields = body && jsonSchema(body, 'input');
  const fileFields = Object.entries(files ?? {}).map(
    ([name, { maxCount, description }]) =>
      [
        name,
        { ...(maxCount > 1 ? { type: 'array', items: BINARY, maxItems: maxCount } : BINARY), description },
      ] as const,
  );
  const form = { type: 'object', ...fields, properties: { ...Object.fromEntries(fileFields), ...fields?.properties } };
  return {
    content: {
      ...(files && { 'multipart/form-data': { schema: form } }),
      ...(fields && { 'application/json': { schema: fields } }),
    },
  };
}

function responses(contract: RouteContract): object {
  const { response, produces = [], otherStatuses } = contract;
  const content = {
    ...(response && { 'application/json': { schema: jsonSchema(response, 'output') } }),
    ...Object.fromEntries(produces.map((type) => [type, {}])),
  };
  const status = successStatus(contract);
  const successes = Object.entries({ [status]: STATUS_CODES[status], ...otherStatuses });
  return {
    ...Object.fromEntries(
      successes.map(([code, description]) => [code, { description, ...(status !== 204 && { content }) }]),
    ),
    default: {
      description: 'An error',
      content: { 'application/problem+json': { schema: { $ref: '#/components/schemas/Problem' } } },
    },
  };
}
