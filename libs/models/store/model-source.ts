import { createHash } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { CATALOGUE, type ListedModel } from './catalogue.js';
import { PUBLISHED_WEIGHTS } from './quantize.js';

/** A model that the store can hold, and where its files come from. */
export type ModelSource = {
  name: string;
  job: string;
  /** Its folder in the store. */
  key: string;
} & (
  | { from: 'catalogue'; listed: ListedModel }
  | { from: 'repository'; repository: string; revision: string }
  | { from: 'folder'; path: string }
);

/** What is taken from a folder or from a repository that is not in the catalogue, apart from the weights. */
export const DESCRIBING_FILES = [
  'config.json',
  'generation_config.json',
  'tokenizer.json',
  'tokenizer_config.json',
  'sentence_bert_config.json',
  'config_sentence_transformers.json',
  '1_Pooling/config.json',
];

const REPOSITORY = /^(\w[\w.-]*\/\w[\w.-]*)(?:@(\w[\w.-]*))?$/;

export function sourceOf(listed: ListedModel): ModelSource {
  const name = basename(listed.repository);
  return { from: 'catalogue', name, job: listed.job, key: `${name}@${listed.revision.slice(0, 7)}`, listed };
}

/**
 * What a setting or an argument names: a folder, a model of the catalogue, or `owner/name@revision` on the hub.
 * Undefined for anything that can only be a folder to be used as it is.
 */
export function sourceNamed(value: string, job: string): ModelSource | undefined {
  if (existsSync(value)) return publishedFolder(resolve(value), job);
  const [, repository = value, revision] = REPOSITORY.exec(value) ?? [];
  const listed = Object.values<ListedModel>(CATALOGUE).find(
    (each) =>
      [each.repository, basename(each.repository)].some((name) => name.toLowerCase() === repository.toLowerCase()) &&
      each.revision.startsWith(revision ?? ''),
  );
  if (listed) return sourceOf(listed);
  if (!REPOSITORY.test(value)) return undefined;
  const key = `${repository.replace('/', '--')}@${revision ?? 'main'}`;
  return { from: 'repository', name: basename(repository), job, key, repository, revision: revision ?? 'main' };
}

function publishedFolder(path: string, job: string): ModelSource | undefined {
  const weights = join(path, PUBLISHED_WEIGHTS);
  if (existsSync(join(path, 'onnx')) || !existsSync(weights)) return undefined;
  const state = [PUBLISHED_WEIGHTS, ...DESCRIBING_FILES].map((file) => {
    const facts = statSync(join(path, file), { throwIfNoEntry: false });
    return [facts?.size, facts?.mtimeMs];
  });
  const version = createHash('sha256').update(JSON.stringify([path, state]));
  const name = basename(path);
  return { from: 'folder', name, job, key: `${name}@${version.digest('hex').slice(0, 7)}`, path };
}
