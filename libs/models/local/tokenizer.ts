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
  const config = await folder.json('tokenizer_config.json', z.looseObject({ do_lower_case: z.boolean().nullish() }));
  const definition =
    folder.has('vocab.txt') && !folder.has('tokenizer.json')
      ? wordPieces(await folder.text('vocab.txt'), config.do_lower_case ?? true)
      : await folder.json('tokenizer.json', Definition);
  return {
    tokenizer: new Tokenizer(definition, config),
    splitsAtSpaces: definition.pre_tokenizer?.type === 'BertPreTokenizer',
  };
}

/** BERT's tokenizer, for a model whose authors publish only its list of tokens. */
function wordPieces(list: string, lowercase: boolean): z.infer<typeof Definition> {
  const vocab = Object.fromEntries(list.split('\n').map((token, id) => [token, id]));
  return {
    added_tokens: [],
    normalizer: {
      type: 'BertNormalizer',
      clean_text: true,
      handle_chinese_chars: true,
      strip_accents: null,
      lowercase,
    },
    pre_tokenizer: { type: 'BertPreTokenizer' },
    post_processor: { type: 'BertProcessing', cls: ['[CLS]', vocab['[CLS]']], sep: ['[SEP]', vocab['[SEP]']] },
    decoder: { type: 'WordPiece', prefix: '##' },
    model: { type: 'WordPiece', unk_token: '[UNK]', continuing_subword_prefix: '##', vocab },
  };
}
