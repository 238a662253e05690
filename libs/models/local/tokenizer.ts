import * as tokenizers from '@huggingface/tokenizers';
import { z } from 'zod';
import type { ModelFolder } from './model-folder.js';

/** The part of the library that is used here. Its own declarations do not resolve under Node's module rules. */
export interface Tokenizer {
  encode(text: string, options?: { add_special_tokens: boolean }): { ids: number[] };
  decode(ids: number[], options?: { clean_up_tokenization_spaces: boolean }): string;
  tokenize(text: string): string[];
  token_to_id(token: string): number | undefined;
  id_to_token(id: number): string | undefined;
}

const { Tokenizer } = tokenizers as { Tokenizer: new (definition: object, config: object) => Tokenizer };
const Definition = z.looseObject({ pre_tokenizer: z.looseObject({ type: z.string() }).nullish() });

export async function loadTokenizer(folder: ModelFolder): Promise<{ tokenizer: Tokenizer; splitsAtSpaces: boolean }> {
  const definition = await folder.json('tokenizer.json', Definition);
  const config = await folder.json('tokenizer_config.json', z.looseObject({}));
  return {
    tokenizer: new Tokenizer(definition, config),
    splitsAtSpaces: definition.pre_tokenizer?.type === 'BertPreTokenizer',
  };
}
