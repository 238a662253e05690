import { OpenAiChat } from '../openai/openai-chat.js';
import { OpenAiEmbedder } from '../openai/openai-embedder.js';
import { OpenAiTranscriber } from '../openai/openai-transcriber.js';
import { OpenAiService } from '../openai/service.js';
import type { Provider } from '../provider.js';

export const embedder: Provider['embedder'] = ({ model, dimensions, ...service }) =>
  new OpenAiEmbedder(new OpenAiService(service), { model, dimensions });

export const transcriber: Provider['transcriber'] = ({ model, ...service }, local) =>
  new OpenAiTranscriber(new OpenAiService(service), { model, detectSpeech: local.speechDetector() });

export const chat: Provider['chat'] = ({ model, fallbackModel, ...service }) =>
  new OpenAiChat(new OpenAiService(service), { model, fallbackModel });
