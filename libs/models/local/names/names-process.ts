import { z } from 'zod';
import type { Range } from '../../../text/range.js';
import type { FoundName } from '../../readers.js';
import { openBert } from '../bert/bert.js';
import { ModelFolder } from '../model-folder.js';
import { integerTensor, loadRuntime } from '../runtime.js';
import { type ReaderSetup, serveModel } from '../serve-model.js';
import { TextEncoder } from '../text-encoder.js';

export interface NamesProcess {
  find(text: string): Promise<{ result: FoundName[]; tokens: number }>;
}

interface Word extends Range {
  ids: number[];
}

interface LabelledWord extends Range {
  /** Such as `B-PER`, which begins a person's name, `I-PER`, which goes on with one, and `O` for no name. */
  label: string;
  confidence: number;
}

const MAX_TOKENS = 400;
const MAX_WORD_TOKENS = 20;
/** Words and single marks, as BERT splits them. */
const WORD = /[\p{L}\p{M}\p{N}]+|\S/gu;
const KINDS: Record<string, FoundName['kind']> = { PER: 'person', ORG: 'organization', LOC: 'place', MISC: 'other' };

serveModel(async ({ path, threads }: ReaderSetup): Promise<NamesProcess> => {
  const folder = new ModelFolder(path, 'name');
  const runtime = await loadRuntime(threads);
  const [session, encoder] = await Promise.all([openBert(runtime, folder, 'tokens'), TextEncoder.load(folder)]);
  const config = await folder.json('config.json', z.object({ id2label: z.record(z.string(), z.string()) }));
  const labels = Object.values(config.id2label);

  /** The model was trained on each word's first token. */
  async function label(words: readonly Word[]): Promise<LabelledWord[]> {
    const ids = [...encoder.opening, ...words.flatMap((word) => word.ids), ...encoder.closing];
    const zeros = ids.map(() => 0);
    const { logits } = await session.run({
      input_ids: integerTensor(runtime, ids, [1, ids.length]),
      token_type_ids: integerTensor(runtime, zeros, [1, ids.length]),
    });
    let at = encoder.opening.length;
    return words.map(({ from, to, ids: own }) => {
      const scores = [...(logits!.data as Float32Array).subarray(at * labels.length, (at + 1) * labels.length)];
      at += own.length;
      const best = Math.max(...scores);
      const confidence = 1 / scores.reduce((sum, score) => sum + Math.exp(score - best), 0);
      return { from, to, label: labels[scores.indexOf(best)]!, confidence };
    });
  }

  return {
    async find(text) {
      const words = [...text.matchAll(WORD)]
        .map(({ 0: word, index }) => {
          return { from: index, to: index + word.length, ids: encoder.ids(word).slice(0, MAX_WORD_TOKENS) };
        })
        .filter(({ ids }) => ids.length > 0);
      const labelled: LabelledWord[] = [];
      for (const part of inParts(words)) labelled.push(...(await label(part)));
      return { result: joinNames(labelled), tokens: words.reduce((sum, { ids }) => sum + ids.length, 0) };
    },
  };
});

function inParts(words: readonly Word[]): Word[][] {
  const parts: Word[][] = [];
  let tokens = Infinity;
  for (const word of words) {
    if (tokens >= MAX_TOKENS) {
      parts.push([]);
      tokens = 0;
    }
    parts.at(-1)!.push(word);
    tokens += word.ids.length;
  }
  return parts;
}

function joinNames(words: readonly LabelledWord[]): FoundName[] {
  const names: [LabelledWord, ...LabelledWord[]][] = [];
  for (const [index, word] of words.entries()) {
    if (word.label === 'O') continue;
    const before = words[index - 1];
    const goesOn = before?.label.slice(2) === word.label.slice(2) && (word.label[0] === 'I' || before.to === word.from);
    if (goesOn) names.at(-1)!.push(word);
    else names.push([word]);
  }
  return names.map((name) => ({
    from: name[0].from,
    to: name.at(-1)!.to,
    kind: KINDS[name[0].label.slice(2)] ?? 'other',
    confidence: name.reduce((sum, { confidence }) => sum + confidence, 0) / name.length,
  }));
}
