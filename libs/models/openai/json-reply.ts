import { z } from 'zod';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Asks for and reads a reply of a given shape, within the rules of OpenAI's strict mode. */
export class JsonReply<Shape> {
  readonly jsonSchema: JsonSchema;
  /** The root must be an object, so anything else is asked for as `{ "value": … }`. */
  private readonly wrapped: boolean;

  constructor(private readonly schema: z.ZodType<Shape>) {
    const plain = toStrictSchema(schema);
    this.wrapped = plain.type !== 'object';
    this.jsonSchema = this.wrapped ? toStrictSchema(z.object({ value: schema })) : plain;
  }

  /** The value, or what is wrong with the reply in words that can be put to the model. */
  read(reply: string): { value: Shape } | { problem: string } {
    const json = findJson(reply);
    if (json === undefined) return { problem: 'It is not valid JSON.' };
    const data = this.wrapped && isRecord(json) && 'value' in json ? json.value : json;
    let result = this.schema.safeParse(data);
    if (!result.success) {
      for (const { path } of result.error.issues) deleteIfNull(data, path);
      result = this.schema.safeParse(data);
    }
    return result.success ? { value: result.data } : { problem: z.prettifyError(result.error) };
  }
}

function toStrictSchema(schema: z.ZodType): JsonSchema {
  const strict = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
    override: ({ jsonSchema }) => tighten(jsonSchema),
  });
  const { $schema: _version, ...rest } = strict;
  return rest;
}

/** Strict mode has no optional fields, so each becomes required and may be null. */
function tighten(node: JsonSchema): void {
  delete node.default;
  if (node.oneOf) {
    node.anyOf = node.oneOf;
    delete node.oneOf;
  }
  if (!node.properties) return;
  for (const [name, property] of Object.entries(node.properties)) {
    if (!node.required?.includes(name)) node.properties[name] = { anyOf: [property as JsonSchema, { type: 'null' }] };
  }
  node.required = Object.keys(node.properties);
  node.additionalProperties = false;
}

function deleteIfNull(data: unknown, path: PropertyKey[]): void {
  const parent = path.slice(0, -1).reduce((node, key) => (isRecord(node) ? node[key] : undefined), data);
  const key = path.at(-1);
  if (key !== undefined && isRecord(parent) && parent[key] === null) delete parent[key];
}

/** Without a JSON mode, models put a code fence or a sentence around it. */
function findJson(reply: string): unknown {
  for (const candidate of [
    reply,
    /```(?:json)?([^]*?)```/.exec(reply)?.[1],
    reply.slice(reply.indexOf('{'), reply.lastIndexOf('}') + 1),
  ]) {
    try {
      return JSON.parse(candidate ?? '');
    } catch {
      continue;
    }
  }
  return undefined;
}

function isRecord(value: unknown): value is Record<PropertyKey, unknown> {
  return typeof value === 'object' && value !== null;
}
