import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { z } from 'zod';
import {
  CATALOGUE,
  ENGLISH_SPACE,
  type ListedModel,
  MULTILINGUAL_SPACE,
  RELEASED_SPACE,
} from '../../store/catalogue.js';
import type { ModelSource } from '../../store/model-source.js';
import { BertConfig } from '../bert/bert.js';
import type { ModelFolder } from '../model-folder.js';

/** What a folder says about its embedding model. */
export interface EmbeddingModel {
  name: string;
  space: string;
  folder: string;
  /** The longest input, with special tokens and prefix. */
  inputTokens: number;
  pooling: 'mean' | 'first';
  prefixes: { query: string; passage: string };
  languages: string[] | undefined;
}

/** What all-MiniLM-L6-v2's authors allow. Small models are trained on short texts, whatever their positions allow. */
const DEFAULT_INPUT_TOKENS = 256;
/** The vocabularies of English BERT and MPNet. Multilingual ones are at least three times the size. */
const ENGLISH_VOCABULARY_SIZES = [30_522, 30_527, 30_528];

const Config = z.object({
  _name_or_path: z.string().optional(),
  vocab_size: z.int(),
  max_position_embeddings: z.int().default(DEFAULT_INPUT_TOKENS),
});
const Length = z.object({ max_seq_length: z.int().positive() });
const Pooling = z.object({ pooling_mode_cls_token: z.boolean().optional() });
const Prompts = z.object({ prompts: z.record(z.string(), z.string()).optional() });

const NO_PREFIXES = { query: '', passage: '' };
/** As each one's authors describe it. A space's name changes if the vectors ever do. */
const LISTED = new Map<ListedModel, Pick<EmbeddingModel, 'space' | 'prefixes' | 'languages'>>([
  [
    CATALOGUE.english,
    { space: ENGLISH_SPACE, prefixes: { query: 'query: ', passage: 'passage: ' }, languages: ['en'] },
  ],
  [CATALOGUE.multilingual, { space: MULTILINGUAL_SPACE, prefixes: NO_PREFIXES, languages: undefined }],
  [CATALOGUE.released, { space: RELEASED_SPACE, prefixes: NO_PREFIXES, languages: ['en'] }],
]);

/** An embedder of the catalogue is known before its files are here. Undefined for any other model. */
export function listedEmbedding(source: ModelSource, folder: string): EmbeddingModel | undefined {
  const known = source.from === 'catalogue' ? LISTED.get(source.listed) : undefined;
  return known && { ...known, name: source.name, folder, inputTokens: DEFAULT_INPUT_TOKENS, pooling: 'mean' };
}

export async function readEmbeddingModel(folder: ModelFolder): Promise<EmbeddingModel> {
  const weights = folder.isPrepared ? folder.preparedWeights : folder.exported('model');
  if (folder.isPrepared) await folder.json('config.json', BertConfig);
  const config = await folder.json('config.json', Config);
  const length = await folder.optionalJson('sentence_bert_config.json', Length);
  const pooling = await folder.optionalJson('1_Pooling/config.json', Pooling);
  const prompts = (await folder.optionalJson('config_sentence_transformers.json', Prompts))?.prompts;
  const name = (!folder.isPrepared && basename(config._name_or_path ?? '')) || folder.name;
  const method = {
    pooling: pooling?.pooling_mode_cls_token ? 'first' : 'mean',
    prefixes: { query: prompts?.query ?? '', passage: prompts?.passage ?? prompts?.document ?? '' },
  } as const;
  return {
    ...method,
    name,
    space: `local:${name}:${await fingerprint(weights, method)}`,
    folder: folder.path,
    inputTokens: Math.min(length?.max_seq_length ?? DEFAULT_INPUT_TOKENS, config.max_position_embeddings),
    languages: ENGLISH_VOCABULARY_SIZES.includes(config.vocab_size) ? ['en'] : undefined,
  };
}

/** Changes whenever the vectors would, even if the model keeps its name. */
async function fingerprint(weights: string, method: object): Promise<string> {
  const hash = createHash('sha256').update(JSON.stringify(method));
  for await (const chunk of createReadStream(weights)) hash.update(chunk as Buffer);
  return hash.digest('hex').slice(0, 12);
}
