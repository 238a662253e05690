// Builds requests from the served OpenAPI document, so that a new route is walked without anyone listing it.
import { randomUUID } from 'node:crypto';

export async function operationsOf(api) {
  const { paths } = await api.get('/openapi.json');
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([lowerCase, { parameters = [], requestBody, 'x-access': access }]) => ({
      name: `${lowerCase.toUpperCase()} ${path}`,
      method: lowerCase.toUpperCase(),
      path,
      access,
      query: {
        properties: Object.fromEntries(parameters.filter(isInQuery).map(({ name, schema }) => [name, schema])),
        required: parameters.filter((entry) => isInQuery(entry) && entry.required).map(({ name }) => name),
      },
      body: requestBody?.content['application/json']?.schema,
    })),
  );
}

const isInQuery = (parameter) => parameter.in === 'query';

/** The least that satisfies a JSON schema. Fields named in `given` get those values, whether required or not. */
export function sampleOf(schema, given = {}) {
  if (schema.properties) {
    const names = Object.keys(schema.properties).filter((name) => name in given || schema.required?.includes(name));
    return Object.fromEntries(names.map((name) => [name, given[name] ?? sampleOf(schema.properties[name])]));
  }
  if (schema.enum) return schema.enum[0];
  if (schema.anyOf) return sampleOf(schema.anyOf[0]);
  if (schema.type === 'array') return [sampleOf(schema.items)];
  if (schema.type === 'boolean') return true;
  if (schema.type === 'integer' || schema.type === 'number') return 1;
  return schema.format === 'uuid' ? randomUUID() : 'sample';
}

/** Fills each parameter of a path with the id of the first entry that `api` finds in the list above it. */
export async function withRealIds(api, path) {
  const [, above, rest] = /^(.*?)\/\{\w+\}(.*)$/.exec(path) ?? [];
  if (!above) return path;
  const entries = Object.values(await api.get(above)).find(Array.isArray);
  if (!entries?.length) throw new Error(`Nothing is listed at ${above}. Have the test create something there.`);
  return withRealIds(api, `${above}/${encodeURIComponent(entries.at(-1).id)}${rest}`);
}

export const withUnknownIds = (path) => path.replace(/\{\w+\}/g, () => randomUUID());

/** The status and text of a reply. An event stream, which would never end, is left unread. */
export async function outcomeOf(pending) {
  const response = await pending;
  const isEndless = response.headers.get('content-type')?.startsWith('text/event-stream');
  if (isEndless) await response.body.cancel();
  return { status: response.status, text: isEndless ? '' : await response.text() };
}
