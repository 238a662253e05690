import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import { z } from 'zod';
import { PROVIDER_NAMES } from '#libs/models/provider-table';
import { address, flag, oneOf, secret, wholeNumber } from './setting-types.js';

const provider = oneOf(...PROVIDER_NAMES);
const model = z.string().optional();
const baseUrl = address('http', 'https').optional();

export const modelSettings = {
  EARMARK_MODELS: oneOf('full', 'light')
    .default('full')
    .describe('`light` does without the judge, the finder of names and the multilingual embedder.'),
  EARMARK_MODELS_DIR: z
    .string()
    .default(() => join(envPaths('earmark', { suffix: '' }).cache, 'models'))
    .transform((path) => resolve(path))
    .describe("Where local models are kept; by default `earmark/models` in the user's cache folder."),
  HF_ENDPOINT: address('http', 'https').optional().describe("A mirror of Hugging Face's hub, to fetch models from."),
  HF_TOKEN: secret().optional().describe('A token for the hub. The default models need none.'),
  HF_HUB_OFFLINE: flag().default(false).describe('Fetches no model, and uses those that are here.'),
  EARMARK_THREADS: wholeNumber(1).optional().describe('How many cores the local models may keep busy; all by default.'),
  EARMARK_QUESTION_QUEUE: wholeNumber(1)
    .default(24)
    .describe(
      "How many of one workspace's questions a server holds at once before it refuses more; twice that in all.",
    ),

  OPENAI_API_KEY: secret().optional().describe('The key of an OpenAI-compatible service. It turns on written answers.'),
  OPENAI_BASE_URL: baseUrl.describe(
    "That service's address, with its `/v1`; OpenAI's by default. It turns on written answers.",
  ),
  EARMARK_PROVIDER_TIMEOUT_SECONDS: wholeNumber(1)
    .default(120)
    .describe('The longest wait for a hosted model to say anything.'),
  EARMARK_CHAT: provider.default('openai').describe('The provider of chat models. `openai` needs an address or a key.'),
  EARMARK_CHAT_BASE_URL: baseUrl.describe('A service for chat alone. `OPENAI_API_KEY` is not sent to it.'),
  EARMARK_CHAT_API_KEY: secret().optional().describe('A key for chat alone.'),
  EARMARK_CHAT_MODEL: model.describe('Writes answers, and summaries and mentions too unless they have their own.'),
  EARMARK_SUMMARY_MODEL: model.describe('Writes summaries and chapter titles; `none` keeps them quoted.'),
  EARMARK_MENTIONS_MODEL: model.describe('Finds mentions; `none` leaves that to the local rules.'),
  EARMARK_FALLBACK_MODEL: model.describe('Asked when a chat model fails before it has said anything.'),
  EARMARK_CONTEXT_TOKENS: wholeNumber(1000)
    .default(3000)
    .describe("The token budget of one prompt. The default fits Ollama's smallest context."),

  EARMARK_EMBEDDER: provider.default('local').describe('`local` or `openai`.'),
  EARMARK_EMBEDDER_MODEL: model.describe("A local model's repository or folder, or a hosted model's name."),
  EARMARK_EMBEDDER_BASE_URL: baseUrl.describe('A service for embeddings alone. `OPENAI_API_KEY` is not sent to it.'),
  EARMARK_EMBEDDER_API_KEY: secret().optional().describe('A key for embeddings alone.'),
  EARMARK_EMBEDDER_DIMENSIONS: wholeNumber(1, 4000).optional().describe('Asks a hosted model for shorter vectors.'),

  EARMARK_TRANSCRIBER: provider.default('local').describe('`local` or `openai`.'),
  EARMARK_TRANSCRIBER_MODEL: model.describe(
    "A Whisper model's repository, such as `openai/whisper-small`, or folder; or a hosted model's name.",
  ),
  EARMARK_TRANSCRIBER_BASE_URL: baseUrl.describe(
    'A service for transcription alone. `OPENAI_API_KEY` is not sent to it.',
  ),
  EARMARK_TRANSCRIBER_API_KEY: secret().optional().describe('A key for transcription alone.'),
  EARMARK_SPEAKERS: flag().default(true).describe('Tells the voices of a recording apart, and keeps a print of each.'),
};
