import type { Provider } from '../provider.js';

export const embedder: Provider['embedder'] = ({ model }, local) => local.embedder(model);

export const transcriber: Provider['transcriber'] = ({ model }, local) => local.transcriber(model);
