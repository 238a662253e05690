import { ModelFolder } from '../model-folder.js';
import { loadRuntime } from '../runtime.js';
import { type ReaderSetup, serveModel } from '../serve-model.js';
import { TextEncoder } from '../text-encoder.js';
import { openT5 } from './t5.js';

export interface JudgeProcess {
  weigh(input: { prompt: string; choices: readonly string[] }): Promise<{ result: number[]; tokens: number }>;
}

const MAX_TOKENS = 511;

serveModel(async ({ path, threads }: ReaderSetup): Promise<JudgeProcess> => {
  const folder = new ModelFolder(path, 'judging');
  const runtime = await loadRuntime(threads);
  const [t5, encoder] = await Promise.all([openT5(runtime, folder), TextEncoder.load(folder)]);
  return {
    async weigh({ prompt, choices }) {
      const ids = [...encoder.ids(prompt).slice(-MAX_TOKENS), ...encoder.closing];
      const firsts = choices.map((choice) => encoder.ids(choice)[0]!);
      if (new Set(firsts).size < firsts.length) throw new Error(`These begin alike: ${choices.join(', ')}.`);
      const logits = [...(await t5(ids, firsts))];
      const total = Math.log(logits.reduce((sum, logit) => sum + Math.exp(logit), 0));
      return { result: logits.map((logit) => logit - total), tokens: ids.length };
    },
  };
});
