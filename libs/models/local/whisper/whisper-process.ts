import { ModelFolder } from '../model-folder.js';
import { loadRuntime } from '../runtime.js';
import { serveModel } from '../serve-model.js';
import { loadTokenizer } from '../tokenizer.js';
import { WhisperNetwork } from './network.js';
import { Recognizer } from './recognizer.js';
import type { SpeechModel } from './speech-model.js';
import { WhisperTokens } from './tokens.js';

export type WhisperProcess = Pick<Recognizer, 'identify' | 'recognize'>;

serveModel(async ({ model, threads }: { model: SpeechModel; threads: number }): Promise<WhisperProcess> => {
  const network = await WhisperNetwork.load(await loadRuntime(threads), model);
  const { tokenizer } = await loadTokenizer(new ModelFolder(model.folder, 'speech'));
  return new Recognizer(network, new WhisperTokens(tokenizer, model), model);
});
