// An OpenAI-compatible server on loopback. It speaks real HTTP and refuses what the real ones refuse, but has no model:
//
//     const standIn = await OpenAiStandIn.start();
//     standIn.chat = (request) => (request.response_format ? { json: { title: 'Bees' } } : 'Bees dance [1].');
//     standIn.failNext({ status: 429, headers: { 'retry-after': '1' } });
//     new OpenAiService({ baseUrl: standIn.url, apiKey: standIn.apiKey });
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import {
  type ChatRequest,
  checkChat,
  checkEmbeddings,
  checkModel,
  checkTranscription,
  countTokens,
  type EmbeddingRequest,
  type Flavour,
  listModels,
  Refused,
  type TranscriptionRequest,
} from './openai-rules';

export type { ChatRequest, EmbeddingRequest, Flavour, TranscriptionRequest };

export interface ScriptedReply {
  text?: string;
  json?: unknown;
  /** Sent in the way of the flavour, and counted against the length limit. */
  reasoning?: string;
  refusal?: string;
  finishReason?: string;
  promptCache?: { cached_tokens: number; cache_write_tokens: number };
  /** What a stream does after its text, instead of finishing. */
  interruption?: 'hang' | 'disconnect' | 'end';
}

export type Fault =
  | { status: number; type?: string; code?: string; message?: string; headers?: Record<string, string> }
  | 'hang'
  | 'disconnect'
  | 'web page';

type Asked =
  | { kind: 'chat'; body: ChatRequest }
  | { kind: 'embeddings'; body: EmbeddingRequest }
  | { kind: 'transcriptions'; body: TranscriptionRequest };

/** `closed` settles when the connection's reply ends: true if the client left before it was complete. */
export type RecordedRequest = Asked & { authorization?: string; status?: number; closed: Promise<boolean> };

export interface StandInOptions {
  flavour?: Flavour;
  contextTokens?: number;
  /** Parameters or response formats that this server does not know, such as `stream_options` or `json_schema`. */
  unsupported?: string[];
}

const STREAMED_CHARACTERS = 5;

export class OpenAiStandIn {
  /** Only the `openai` and `groq` flavours ask for it. */
  readonly apiKey = 'sk-stand-in-0123456789';
  readonly requests: RecordedRequest[] = [];
  chat: (request: ChatRequest) => string | ScriptedReply | Promise<string | ScriptedReply> = () => 'Hello.';
  /** By default a bag of words, so texts that share words are near each other. */
  embed: (text: string, dimensions: number) => number[] = bagOfWords;
  /** The sentences heard. They are spread evenly over the sound unless they have times. */
  transcribe: (request: TranscriptionRequest) => (string | { text: string; start: number; end: number })[] = () => [
    'Hello.',
  ];
  /** While this is set, every request meets it. */
  outage: Fault | undefined;

  private readonly faults: Fault[] = [];
  private readonly flavour: Flavour;
  private readonly server = createServer((request, response) => {
    this.handle(request, response).catch((error: Error) => {
      const { status = 500, details = {} } = error as Partial<Refused>;
      sendJson(response, status, {
        error: { message: error.message, type: null, code: null, param: null, ...details },
      });
    });
  });

  static async start(options: StandInOptions = {}): Promise<OpenAiStandIn> {
    const standIn = new OpenAiStandIn(options);
    await once(standIn.server.listen(0, '127.0.0.1'), 'listening');
    return standIn;
  }

  private constructor(private readonly options: StandInOptions) {
    this.flavour = options.flavour ?? 'openai';
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}/v1`;
  }

  /** The next requests meet these faults, one each. */
  failNext(...faults: Fault[]): void {
    this.faults.push(...faults);
  }

  bodies<Kind extends Asked['kind']>(kind: Kind): Extract<Asked, { kind: Kind }>['body'][] {
    return this.requests.filter((request) => request.kind === kind).map(({ body }) => body) as never;
  }

  async close(): Promise<void> {
    this.server.closeAllConnections();
    await new Promise((resolve) => this.server.close(resolve));
  }

  private async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    if (request.url === '/v1/models' && this.flavour === 'openai')
      return sendJson(response, 200, { object: 'list', data: listModels() });
    const asked = await readRequest(request);
    const { authorization } = request.headers;
    const closed = new Promise<boolean>((resolve) => response.on('close', () => resolve(!response.writableEnded)));
    const record: RecordedRequest = { ...asked, authorization, closed };
    this.requests.push(record);
    response.on('finish', () => (record.status = response.statusCode));

    const fault = this.faults.shift() ?? this.outage;
    if (fault) return misbehave(response, fault);
    if (['openai', 'groq'].includes(this.flavour) && authorization !== `Bearer ${this.apiKey}`) {
      throw new Refused(401, `Incorrect API key provided: ${authorization}`, { code: 'invalid_api_key' });
    }
    const unsupported = this.options.unsupported?.find((name) => JSON.stringify(asked.body).includes(`"${name}"`));
    if (unsupported) throw new Refused(400, `${unsupported} is not supported.`);
    checkModel(asked.kind, asked.body.model, this.flavour);
    if (asked.kind === 'chat') return this.answerChat(asked.body, response);
    sendJson(response, 200, asked.kind === 'embeddings' ? this.embeddings(asked.body) : this.transcription(asked.body));
  }

  private async answerChat(request: ChatRequest, response: ServerResponse): Promise<void> {
    checkChat(request, this.flavour, this.options.contextTokens ?? (this.flavour === 'openai' ? 1_050_000 : 32_768));
    const scripted = await this.chat(request);
    const script = typeof scripted === 'string' ? { text: scripted } : scripted;
    const { message, finish_reason, usage } = this.complete(request, script);
    const envelope = { id: 'chatcmpl-1', created: 0, model: request.model };
    if (!request.stream) {
      const choices = [{ index: 0, message: { role: 'assistant', ...message }, finish_reason }];
      return sendJson(response, 200, { ...envelope, object: 'chat.completion', choices, usage });
    }

    response.writeHead(200, { 'content-type': 'text/event-stream' });
    const send = (chunk: object) =>
      new Promise((sent) =>
        response.write(`data: ${JSON.stringify({ ...envelope, object: 'chat.completion.chunk', ...chunk })}\n\n`, sent),
      );
    const sendDelta = (delta: object) => send({ choices: [{ index: 0, delta, finish_reason: null }] });
    await sendDelta({ role: 'assistant', content: '' });
    for (const [field, text] of Object.entries(message)) {
      for (const piece of text?.match(new RegExp(`[^]{1,${STREAMED_CHARACTERS}}`, 'gu')) ?? [])
        await sendDelta({ [field]: piece });
    }
    if (script.interruption === 'end') return void response.end();
    if (script.interruption) return misbehave(response, script.interruption);
    const groq = this.flavour === 'groq';
    await send({ choices: [{ index: 0, delta: {}, finish_reason }], ...(groq && { x_groq: { usage } }) });
    if (request.stream_options?.include_usage && !groq) await send({ choices: [], usage });
    response.end('data: [DONE]\n\n');
  }

  private complete(request: ChatRequest, script: ScriptedReply) {
    const limit =
      (this.flavour === 'ollama' ? undefined : request.max_completion_tokens) ?? request.max_tokens ?? Infinity;
    const reasoning = request.reasoning_effort === 'none' ? '' : (script.reasoning ?? '').slice(0, limit * 4);
    const whole = script.text ?? JSON.stringify(script.json) ?? '';
    const text = whole.slice(0, limit * 4 - reasoning.length);
    const message: Record<string, string | undefined> = {};
    if (this.flavour === 'llama.cpp') message.reasoning_content = reasoning;
    if (this.flavour === 'ollama' || this.flavour === 'vllm') message.reasoning = reasoning;
    const inline = reasoning && (this.flavour === 'groq' || this.flavour === 'lm-studio');
    message.content = inline ? `<think>${reasoning}</think>\n\n${text}` : text;
    message.refusal = script.refusal;
    const usage = {
      prompt_tokens: countTokens(request.messages.map(({ content }) => content).join('')),
      completion_tokens: countTokens(reasoning + text),
      prompt_tokens_details: script.promptCache,
      ...(this.flavour === 'openai' && { completion_tokens_details: { reasoning_tokens: countTokens(reasoning) } }),
    };
    return { message, usage, finish_reason: script.finishReason ?? (text === whole ? 'stop' : 'length') };
  }

  private embeddings(request: EmbeddingRequest): object {
    checkEmbeddings(request, this.flavour);
    const lmStudio = this.flavour === 'lm-studio';
    const data = request.input.map((text, index) => {
      const values = this.embed(text, request.dimensions ?? (this.flavour === 'openai' ? 1536 : 768));
      const base64 = request.encoding_format === 'base64' && !lmStudio;
      const embedding = base64 ? Buffer.from(Float32Array.from(values).buffer).toString('base64') : values;
      return { object: 'embedding', index, embedding };
    });
    const tokens = lmStudio ? 0 : countTokens(request.input.join(''));
    // Nothing promises the order.
    return { object: 'list', data: data.reverse(), usage: { prompt_tokens: tokens, total_tokens: tokens } };
  }

  private transcription(request: TranscriptionRequest): object {
    checkTranscription(request);
    const heard = this.transcribe(request);
    const share = request.seconds / heard.length;
    const segments = heard
      .map((said, index) =>
        typeof said === 'string' ? { text: said, start: index * share, end: (index + 1) * share } : said,
      )
      .map((segment, id) => ({ ...segment, id, text: ` ${segment.text}` }));
    const usage = this.flavour === 'openai' ? { type: 'duration', seconds: Math.ceil(request.seconds) } : undefined;
    const plain = {
      text: segments
        .map(({ text }) => text)
        .join('')
        .trim(),
      usage,
    };
    if (request.response_format !== 'verbose_json') return plain;
    return { ...plain, language: 'english', duration: request.seconds, segments };
  }
}

async function readRequest(request: IncomingMessage): Promise<Asked> {
  const bytes = await buffer(request);
  const route = `${request.method} ${request.url}`;
  if (route === 'POST /v1/chat/completions') return { kind: 'chat', body: JSON.parse(bytes.toString()) };
  if (route === 'POST /v1/embeddings') {
    const body = JSON.parse(bytes.toString());
    return { kind: 'embeddings', body: { ...body, input: [body.input].flat() } };
  }
  if (route !== 'POST /v1/audio/transcriptions') throw new Refused(404, `Unknown route: ${route}`);

  const form = await new Response(bytes, {
    headers: { 'content-type': request.headers['content-type'] ?? '' },
  }).formData();
  const { file, ...fields } = Object.fromEntries(form) as unknown as { file: File; model: string };
  const wav = Buffer.from(await file.arrayBuffer());
  const whole = wav.toString('latin1', 8, 12) === 'WAVE' && wav.readUInt32LE(40) === wav.length - 44;
  if (!whole) throw new Refused(400, 'The stand-in reads only plain WAV files.');
  const seconds = wav.readUInt32LE(40) / wav.readUInt32LE(28);
  return { kind: 'transcriptions', body: { ...fields, fileName: file.name, bytes: wav.length, seconds } };
}

function misbehave(response: ServerResponse, fault: Fault): void {
  if (fault === 'hang') return;
  if (fault === 'disconnect') return void response.destroy();
  if (fault === 'web page')
    return void response.writeHead(200, { 'content-type': 'text/html' }).end('<h1>Sign in</h1>');
  const { status, headers, message = 'Words from the provider.', type = null, code = null } = fault;
  sendJson(response, status, { error: { message, type, code, param: null } }, headers);
}

function sendJson(response: ServerResponse, status: number, body: object, headers: Record<string, string> = {}): void {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body));
}

function bagOfWords(text: string, dimensions: number): number[] {
  const vector = Array.from({ length: dimensions }, () => 0);
  for (const word of text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [text]) {
    vector[createHash('sha256').update(word).digest().readUInt32LE() % dimensions] += 1;
  }
  return vector;
}
