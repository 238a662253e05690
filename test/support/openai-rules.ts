// What OpenAI and the compatible servers are documented or reported to refuse. The stand-in enforces these rules.

export type Flavour = 'openai' | 'ollama' | 'llama.cpp' | 'vllm' | 'lm-studio' | 'groq';

export class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly details: { type?: string; code?: string; param?: string } = {},
  ) {
    super(message);
  }
}

export interface JsonSchema {
  type?: string;
  properties?: Record<string, JsonSchema>;
  required?: string[];
  additionalProperties?: unknown;
  items?: JsonSchema;
  anyOf?: JsonSchema[];
  oneOf?: JsonSchema[];
}

export interface ChatRequest {
  model: string;
  messages: { role: string; content: string }[];
  stream?: boolean;
  stream_options?: { include_usage?: boolean };
  max_tokens?: number;
  max_completion_tokens?: number;
  temperature?: number;
  reasoning_effort?: string;
  response_format?: { type: string; json_schema?: { name: string; strict?: boolean; schema: JsonSchema } };
}

export interface EmbeddingRequest {
  model: string;
  input: string[];
  encoding_format?: string;
  dimensions?: number;
}

export interface TranscriptionRequest {
  model: string;
  fileName: string;
  bytes: number;
  seconds: number;
  response_format?: string;
  language?: string;
  prompt?: string;
  chunking_strategy?: string;
}

const OPENAI_MODELS = {
  chat: ['gpt-6-luna', 'gpt-6.1-terra', 'gpt-6.1-sol', 'gpt-6-astra', 'gpt-4o-mini', 'gpt-4.1'],
  embeddings: ['text-embedding-3-small', 'text-embedding-3-large', 'text-embedding-ada-002'],
  transcriptions: [
    'gpt-transcribe',
    'whisper-1',
    'gpt-4o-transcribe',
    'gpt-4o-mini-transcribe',
    'gpt-4o-transcribe-diarize',
  ],
};

/** As `GET /models` gives them. */
export function listModels(): { id: string; shutdown_date: string | null }[] {
  const shutdownOf = (id: string) =>
    /whisper|4o.*transcribe/.test(id) ? '2027-02-26' : id.startsWith('gpt-4') ? '2027-01-14' : null;
  return Object.values(OPENAI_MODELS).flatMap((ids) => ids.map((id) => ({ id, shutdown_date: shutdownOf(id) })));
}

export const countTokens = (text: string): number => Math.ceil(Buffer.byteLength(text) / 4);

function refuseIf(condition: unknown, param: string | undefined, message: string, code?: string): void {
  if (condition) throw new Refused(400, message, { type: 'invalid_request_error', param, code });
}

export function checkModel(kind: keyof typeof OPENAI_MODELS, model: string, flavour: Flavour): void {
  if (flavour !== 'openai' || OPENAI_MODELS[kind].includes(model)) return;
  throw new Refused(404, `The model ${model} does not exist.`, { code: 'model_not_found' });
}

export function checkChat(request: ChatRequest, flavour: Flavour, contextTokens: number): void {
  const { model, messages, reasoning_effort: effort, response_format: format } = request;
  refuseIf(!messages?.length, 'messages', 'At least one message is needed.');
  refuseIf(request.stream_options && !request.stream, 'stream_options', 'stream_options needs stream.');
  // Ollama cuts the prompt short without a word.
  if (countTokens(messages.map(({ content }) => content).join('')) > contextTokens && flavour !== 'ollama') {
    if (flavour === 'llama.cpp') throw new Refused(400, 'Context too small.', { type: 'exceed_context_size_error' });
    refuseIf(true, 'messages', 'The messages are too long.', 'context_length_exceeded');
  }
  if (flavour !== 'openai') return;

  const reasons = model.startsWith('gpt-6');
  refuseIf(reasons && 'max_tokens' in request, 'max_tokens', 'max_tokens is not supported; use max_completion_tokens.');
  refuseIf(!reasons && effort, 'reasoning_effort', 'Unrecognised argument: reasoning_effort.');
  refuseIf(model.includes('astra') && effort === 'none', 'reasoning_effort', 'This model does not support none.');
  const customTemperature = (request.temperature ?? 1) !== 1;
  refuseIf(reasons && effort !== 'none' && customTemperature, 'temperature', 'Only the default value is supported.');
  const mentionsJson = messages.some(({ content }) => /json/i.test(content));
  refuseIf(format?.type === 'json_object' && !mentionsJson, 'messages', 'The messages must mention JSON.');
  if (format?.json_schema?.strict) {
    refuseIf(format.json_schema.schema.type !== 'object', 'response_format', 'The root must be an object.');
    checkStrictSchema(format.json_schema.schema, 1);
  }
}

function checkStrictSchema(schema: JsonSchema, depth: number): void {
  const { type, properties = {}, required = [], items, anyOf = [] } = schema;
  refuseIf(depth > 10, 'response_format', 'The schema is nested too deeply.');
  refuseIf(schema.oneOf, 'response_format', 'oneOf is not permitted.');
  if (type === 'object') {
    refuseIf(schema.additionalProperties !== false, 'response_format', 'additionalProperties must be false.');
    const optional = Object.keys(properties).find((name) => !required.includes(name));
    refuseIf(optional, 'response_format', `${optional} must be required.`);
  }
  for (const child of Object.values(properties)) checkStrictSchema(child, depth + 1);
  for (const child of [...anyOf, ...(items ? [items] : [])]) checkStrictSchema(child, depth);
}

export function checkEmbeddings({ model, input, dimensions }: EmbeddingRequest, flavour: Flavour): void {
  const tokens = input.map(countTokens);
  const longest = Math.max(...tokens);
  if (flavour === 'llama.cpp' && longest > 512) throw new Refused(500, 'The input is too large to process.');
  refuseIf(input.length === 0 || input.length > 2048 || input.includes(''), 'input', 'The input is not valid.');
  if (flavour !== 'openai') return;
  refuseIf(longest > 8192, undefined, "This model's maximum context length is 8192 tokens.");
  refuseIf(tokens.reduce((sum, count) => sum + count) > 300_000, undefined, 'Too many.', 'max_tokens_per_request');
  refuseIf(dimensions && !model.startsWith('text-embedding-3'), 'dimensions', 'This model has fixed dimensions.');
}

export function checkTranscription(request: TranscriptionRequest): void {
  const { model, fileName, bytes, seconds, language, response_format: format = 'json' } = request;
  if (bytes > 25_000_000) throw new Refused(413, 'The file is over 25 MB.');
  refuseIf(!/\.(flac|mp3|mp4|mpeg|mpga|m4a|ogg|wav|webm)$/.test(fileName), 'file', 'Unrecognised file format.');
  refuseIf(seconds < 0.1, 'file', 'The audio is too short.');
  refuseIf(model.includes('gpt-4o') && seconds > 1500, 'file', 'The audio is longer than 1500 seconds.');
  refuseIf(model.includes('transcribe') && format !== 'json', 'response_format', `${format} is not supported.`);
  const diarizes = model.includes('diarize');
  refuseIf(diarizes && request.prompt, 'prompt', 'This model takes no prompt.');
  refuseIf(diarizes && seconds > 30 && !request.chunking_strategy, 'chunking_strategy', 'It is needed above 30 s.');
  refuseIf(language && !/^[a-z]{2}$/.test(language), 'language', 'The language must be ISO 639-1.');
}
