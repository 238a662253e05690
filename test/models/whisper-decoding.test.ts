import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { FRAME_SAMPLES } from '#libs/audio/cuts';
import { alignTokens } from '#libs/models/local/whisper/alignment';
import { BeamSearch } from '#libs/models/local/whisper/beam-search';
import { detectLanguage } from '#libs/models/local/whisper/detect-language';
import { lengthBeforeLoop } from '#libs/models/local/whisper/loops';
import { likeliestTokens, probabilityOf } from '#libs/models/local/whisper/probabilities';
import { TokenTree } from '#libs/models/local/whisper/token-tree';
import { writeSpeech } from '../support/speech';

const END = 3;

/** Searches a toy model that gives the probabilities of the tokens 0 to 2 and of the end. */
function search(width: number, next: (tokens: number[]) => number[]) {
  const beams = new BeamSearch({ width, endToken: END, suppressedTokens: [], maxTokens: 100 });
  while (!beams.done) {
    beams.advance(
      beams.drafts.map(({ tokens }) => ({
        logits: Float32Array.from(next(tokens), Math.log),
        alignment: new Float32Array(),
      })),
    );
  }
  return beams.best;
}

test('a likelier whole wins over a likelier first token', () => {
  const next = (tokens: number[]) => {
    if (tokens.length === 0) return [0.6, 0.4, 0, 0];
    if (tokens.length === 1) return tokens[0] === 0 ? [0.34, 0.33, 0.33, 0] : [0, 0, 1, 0];
    return [0, 0, 0, 1];
  };
  expect(search(1, next).tokens).toEqual([0, 0]);
  expect(search(2, next).tokens).toEqual([1, 2]);
});

test('a model that loops is stopped, with one round of the loop kept', () => {
  const next = (tokens: number[]) =>
    [0, 1, 2, END].map((token) => Number(token === (tokens.at(-1) === 1 ? 2 : tokens.length && 1)));
  expect(search(2, next)).toMatchObject({ tokens: [0, 1, 2], complete: false });
});

test('however drafts branch and die, each token sees exactly the tokens of its own draft', () => {
  const draft = fc.record({ parent: fc.nat(), length: fc.integer({ min: 1, max: 3 }) });
  const steps = fc.array(fc.array(draft, { minLength: 1, maxLength: 4 }), { maxLength: 30 });
  fc.assert(
    fc.property(steps, (plan) => {
      const tree = new TokenTree();
      const memory = [];
      let texts = [[]];
      let nextToken = 0;
      for (const planned of plan) {
        const drafts = planned.map(({ parent, length }) => ({
          parent: parent % texts.length,
          tokens: Array.from({ length }, () => nextToken++),
        }));
        const added = drafts.flatMap(({ tokens }) => tokens);
        const visible = [...memory, ...added];
        const { mask, positions, slots, last } = tree.grow(drafts);
        texts = drafts.map(({ parent, tokens }) => [...texts[parent], ...tokens]);
        for (const [row, token] of added.entries()) {
          const seen = visible.filter((_, column) => mask[row * visible.length + column] === 0);
          const text = texts.find((each) => each.includes(token));
          expect(seen.sort((a, b) => a - b)).toEqual(text.slice(0, positions[row] + 1));
          expect(text[positions[row]]).toBe(token);
          memory[slots[row]] = token;
        }
        expect(last.map((row) => added[row])).toEqual(texts.map((text) => text.at(-1)));
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('the memory of dropped drafts is used again', () => {
  const tree = new TokenTree();
  for (let step = 0; step < 50; step++) tree.grow([1, 2, 3, 4].map((token) => ({ tokens: [token], parent: 0 })));
  expect(tree.slotCount).toBe(53);
});

test('the likeliest tokens come in order, with their share of all', () => {
  const logits = Float32Array.from([0.1, 0.4, 0.05, 0.25, 0.2], (share) => Math.log(share) + 7);
  expect(likeliestTokens(logits, 3)).toEqual([
    { token: 1, logProbability: expect.closeTo(Math.log(0.4)) },
    { token: 3, logProbability: expect.closeTo(Math.log(0.25)) },
    { token: 4, logProbability: expect.closeTo(Math.log(0.2)) },
  ]);
  expect(probabilityOf(2, logits)).toBeCloseTo(0.05);
});

test('a speaker who says a word or a phrase a few times is not looping', () => {
  const phrase = [1, 2, 3, 4, 5, 6];
  expect(lengthBeforeLoop([7, 8, 7, 8, 7, 8, 7, 8, 7, 8])).toBeUndefined();
  expect(lengthBeforeLoop([...phrase, ...phrase, ...phrase])).toBeUndefined();
});

test('tokens start where their attention does, and a glance backwards is ignored', () => {
  const attention = [
    [0.5, 0.5, 0.1, 0, 0, 0],
    [0, 0, 0.4, 0.3, 0.3, 0],
    [0.6, 0, 0, 0, 0, 0.4],
  ];
  expect(
    alignTokens(
      attention.map((row) => Float32Array.from(row)),
      6,
    ),
  ).toEqual([0, 2, 5]);
});

test.each([
  ['opens', [{ silence: 40 }, { noise: 160 }]],
  ['has an advert', [{ noise: 55 }, { silence: 40 }, { noise: 105 }]],
])('a recording that %s in another language has the language of the rest', async (_name, script) => {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-language-'));
  try {
    await writeSpeech(join(folder, 'episode.wav'), script);
    // flite speaks only English, so silence stands for English here and noise for German.
    const language = await detectLanguage(join(folder, 'episode.wav'), 200, {
      detectSpeech: async (samples) => new Float32Array(Math.floor(samples.length / FRAME_SAMPLES)).fill(1),
      identify: async (window) => (window.slice(0, 5000).some(Boolean) ? { de: 0.8, en: 0.2 } : { en: 1 }),
    });
    expect(language).toBe('de');
  } finally {
    rmSync(folder, { recursive: true });
  }
});
