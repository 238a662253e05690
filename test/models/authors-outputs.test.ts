// Earmark's 8-bit graphs against what `scripts/authors-outputs.py` got from the models' own implementation.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findFfmpeg } from '#libs/audio/find-ffmpeg';
import { oddsOfYes } from '#libs/models/readers';
import { CATALOGUE } from '#libs/models/store/catalogue';
import { openLocalModels } from '../support/local-models';

const authors = JSON.parse(readFileSync(new URL('fixtures/authors-outputs.json', import.meta.url), 'utf8'));
const models = openLocalModels();
const folder = mkdtempSync(join(tmpdir(), 'earmark-authors-'));
let readers;

beforeAll(async () => {
  readers = (await models.readers(['reranker', 'judge', 'names']))('question');
});
afterAll(async () => {
  await models.close();
  rmSync(folder, { recursive: true });
});

const texts = (cases, key = 'text') => cases.map((each) => each[key]);
const largestGap = (ours, theirs) => Math.max(...theirs.map((value, index) => Math.abs(value - ours[index])));

test.each(['english', 'multilingual'])('the %s embedder', async (name) => {
  const embedder = await models.extraEmbedder(CATALOGUE[name]);
  const vectors = await embedder.embed(texts(authors[name]), { purpose: 'passage' });
  const cosines = authors[name].map(({ vector }, n) =>
    vector.reduce((sum, value, at) => sum + value * vectors[n][at], 0),
  );
  expect(Math.min(...cosines)).toBeGreaterThan(0.995);
});

test('the reranker', async () => {
  const scores = await readers.reranker.score(authors.reranker[0].query, texts(authors.reranker));
  expect(largestGap(scores, texts(authors.reranker, 'score'))).toBeLessThan(0.25);
});

test('the judge, on short prompts and on those longer than its furthest distance', async () => {
  const odds = await oddsOfYes(readers.judge, texts(authors.judge, 'prompt'));
  expect(largestGap(odds, texts(authors.judge, 'odds'))).toBeLessThan(0.7);
});

test('the finder of names', async () => {
  const labels = { person: 'PER', organization: 'ORG', place: 'LOC', other: 'MISC' };
  const found = await readers.names.find(texts(authors.names));
  expect(found.map((names) => names.map(({ from, to, kind }) => [from, to, labels[kind]]))).toEqual(
    authors.names.map(({ names }) => names.map((name) => name.slice(0, 3))),
  );
});

test('the finder of names reads a text of any length to its end', async () => {
  const text = `${'We walked along the canal. '.repeat(150)}Then Tobias Quill waved.`;
  const [names] = await readers.names.find([text]);
  expect(names.map(({ from, to }) => text.slice(from, to))).toEqual(['Tobias Quill']);
});

test('the voice encoder', async () => {
  // The print of a voice with one sentence is that sentence's.
  for (const { start, end, print } of authors.voices) {
    const sentence = { start: start / 16_000, end: end / 16_000 };
    const { voices } = await models.speakerFinder()(authors.speech.recording, [sentence]);
    expect(largestGap(voices[0].print, print)).toBeLessThan(0.002);
  }
});

test('Whisper', async () => {
  const { recording, seconds, text } = authors.speech;
  const clip = join(folder, 'clip.wav');
  execFileSync((await findFfmpeg()).command, ['-v', 'error', '-t', String(seconds), '-i', recording, clip]);
  const heard = [];
  const parts = (await models.transcriber()).transcribe(clip, { durationSeconds: seconds, language: 'en' });
  for await (const { segments } of parts) heard.push(...texts(segments));
  // The clip ends in the middle of a word.
  const opening = (words) => words.split(' ').slice(0, 12).join(' ');
  expect(opening(heard.join(' '))).toBe(opening(text));
});
