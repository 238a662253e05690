import type { UsageFigures } from '../metered.js';

/** None of these has a shutdown date, as of December 2026. */
export const DEFAULT_CHAT_MODEL = 'gpt-6-luna';
export const DEFAULT_EMBEDDING_MODEL = 'text-embedding-3-small';
export const DEFAULT_TRANSCRIPTION_MODEL = 'gpt-transcribe';

/** In US dollars: for a million tokens, or for a minute of sound. */
interface Price {
  input?: number;
  cacheRead?: number;
  cacheWrite?: number;
  output?: number;
  minute?: number;
}

/** List prices in December 2026. The last is Groq's. */
const PRICES = new Map<string, Price>([
  ['gpt-6-luna', { input: 0.1, cacheRead: 0.01, cacheWrite: 0.125, output: 0.5 }],
  ['text-embedding-3-small', { input: 0.02 }],
  ['gpt-transcribe', { minute: 0.0045 }],
  ['whisper-1', { minute: 0.006 }],
  ['whisper-large-v3-turbo', { minute: 0.04 / 60 }],
]);

/** How many of the input tokens the service read from its cache, and how many it wrote there. */
interface CacheUse {
  read: number;
  written: number;
}

/** Undefined when the price or the amount is unknown, which is not the same as free. */
export function costOf(usage: UsageFigures, { read, written }: CacheUse = { read: 0, written: 0 }): number | undefined {
  const { model, inputTokens, outputTokens = 0, audioSeconds } = usage;
  const price = PRICES.get(model.replace(/-\d{4}-\d\d-\d\d$/, ''));
  if (price?.minute !== undefined && audioSeconds !== undefined) return (audioSeconds / 60) * price.minute;
  if (price?.input === undefined || inputTokens === undefined) return undefined;
  const { input, cacheRead = input, cacheWrite = input, output = 0 } = price;
  const plain = Math.max(0, inputTokens - read - written);
  return (plain * input + read * cacheRead + written * cacheWrite + outputTokens * output) / 1e6;
}
