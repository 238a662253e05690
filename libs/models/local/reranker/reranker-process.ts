import { openBert } from '../bert/bert.js';
import { ModelFolder } from '../model-folder.js';
import { integerTensor, loadRuntime } from '../runtime.js';
import { type ReaderSetup, serveModel } from '../serve-model.js';
import { TextEncoder } from '../text-encoder.js';

export interface RerankerProcess {
  score(input: { query: string; text: string }): Promise<{ result: number; tokens: number }>;
}

const MAX_QUERY_TOKENS = 64;
const MAX_TEXT_TOKENS = 320;

serveModel(async ({ path, threads }: ReaderSetup): Promise<RerankerProcess> => {
  const folder = new ModelFolder(path, 'ranking');
  const runtime = await loadRuntime(threads);
  const [session, encoder] = await Promise.all([openBert(runtime, folder, 'text'), TextEncoder.load(folder)]);
  return {
    async score({ query, text }) {
      const asked = encoder.encode(query, MAX_QUERY_TOKENS);
      const ids = [...asked, ...encoder.ids(text).slice(0, MAX_TEXT_TOKENS), ...encoder.closing];
      const halves = ids.map((_, at) => Number(at >= asked.length));
      const { logits } = await session.run({
        input_ids: integerTensor(runtime, ids, [1, ids.length]),
        token_type_ids: integerTensor(runtime, halves, [1, ids.length]),
      });
      return { result: logits!.data[0] as number, tokens: ids.length };
    },
  };
});
