import type { Provider } from './provider.js';

/** The choices of `EARMARK_EMBEDDER`, `EARMARK_TRANSCRIBER` and `EARMARK_CHAT`. Only those in use are loaded. */
export const PROVIDERS = {
  local: () => import('./providers/local.js'),
  openai: () => import('./providers/openai.js'),
} satisfies Record<string, () => Promise<Provider>>;

export type ProviderName = keyof typeof PROVIDERS;

export const PROVIDER_NAMES = Object.keys(PROVIDERS) as [ProviderName, ...ProviderName[]];
