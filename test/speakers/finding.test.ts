import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readStretches } from '#libs/audio/stretches';
import { groupVoices } from '#libs/speakers/group-voices';
import { formerName } from '#libs/speakers/labels';
import { openLocalModels } from '../support/local-models';
import { writeSpeech } from '../support/speech';
import { conversation } from './conversations';

const models = openLocalModels();
const find = models.speakerFinder();
const folder = mkdtempSync(join(tmpdir(), 'earmark-speakers-'));
const path = join(folder, 'panel.wav');
let sentences;

beforeAll(async () => {
  // The silence puts the end of the first minute, where the decoder's first block ends, within the talk.
  const times = await writeSpeech(path, [{ silence: 50 }, ...conversation('rms', 'slt', 'awb', 'kal16')]);
  sentences = times.filter((_, index) => index % 2 === 1);
});
afterAll(async () => {
  await models.close();
  rmSync(folder, { recursive: true });
});

const firstOfFour = (count) => sentences.filter((_, index) => index % 4 < count);

test.each([1, 2, 3, 4])('counts %i voices unaided, and numbers them as they first speak', async (count) => {
  const { voiceOf } = await find(path, firstOfFour(count));
  expect(voiceOf).toEqual(firstOfFour(count).map((_, index) => index % count));
});

test('a stated number is kept to', async () => {
  expect(new Set((await find(path, sentences, { count: 2 })).voiceOf)).toEqual(new Set([0, 1]));
});

test('each stretch is read whole, and one past the end is empty', async () => {
  const lengths = [];
  for await (const sounds of readStretches(path, [...sentences, { start: 900, end: 901 }]))
    lengths.push(...sounds.map(({ length }) => length));
  expect(lengths).toEqual([...sentences.map(({ start, end }) => Math.round((end - start) * 16_000)), 0]);
});

test('in hours of talk labels hold, and the voices of adverts are not counted', async () => {
  const heard = [];
  for (const sentence of sentences) {
    const { voices } = await find(path, [sentence]);
    heard.push({ print: voices[0].print, seconds: sentence.end - sentence.start });
  }
  const talk = Array.from({ length: 250 }, () => heard.filter((_, index) => index % 4 < 2)).flat();
  const advert = (voice) => Array.from({ length: 3 }, () => heard.filter((_, index) => index % 4 === voice)).flat();
  const { voices, voiceOf } = groupVoices([...advert(2), ...talk, ...advert(3), ...talk]);
  const expected = [...advert(2).map(() => undefined), ...talk.map((_, index) => index % 2)];
  expect(voices).toHaveLength(2);
  expect(voiceOf).toEqual([...expected, ...expected]);
});

test('a name is carried to the voice that it fits, but not to the halves of a voice that was two people', () => {
  const segments = ['Ann', 'Ann', 'Bo', 'Bo'].map((speaker) => ({ speaker, text: 'Some words.' }));
  expect([0, 1, 2].map((voice) => formerName(segments, [0, 0, 1, 2], voice))).toEqual(['Ann', undefined, undefined]);
});
