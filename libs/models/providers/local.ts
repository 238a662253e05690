import type { Provider } from '../provider.js';

export const embedder: Provider['embedder'] = (_, local) => local.embedder();

export const transcriber: Provider['transcriber'] = (_, local) => local.transcriber();
