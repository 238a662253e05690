import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { form } from '../support/api';
import { Earmark, spawnCli } from '../support/earmark';
import { eventually } from '../support/eventually';
import { writeSpeech } from '../support/speech';

const FRUITS = ['apples', 'oranges', 'bananas', 'cherries', 'lemons'];
let earmark;
let long;

beforeAll(async () => {
  earmark = await Earmark.start({ env: { EARMARK_THREADS: '1' } });
  long = join(earmark.dataDir, 'market.mp3');
  const stall = (fruit) => [
    `The next stall in the market sells ${fruit}.`,
    { silence: 1 },
    'The farmer gets up before the sun, loads the van, and drives along the river into the town. By nine in the morning a long line of people is waiting in the square.',
    { silence: 1 },
  ];
  await writeSpeech(long, FRUITS.flatMap(stall));
});
afterAll(() => earmark.stop());

const segmentsOf = async ({ id }) => (await earmark.get(`/items/${id}/content`)).segments;
const fruitsIn = (segments) =>
  segments.flatMap(({ text }) => FRUITS.filter((fruit) => text.toLowerCase().includes(fruit)));
const current = ({ id }) => earmark.get(`/items/${id}`);
const untilTranscribing = (item) =>
  eventually(async () => expect(await current(item)).toMatchObject({ status: 'processing', stage: 'transcribe' }), {
    everyMs: 20,
  });

async function speak(name, script, outputArguments) {
  const path = join(earmark.dataDir, name);
  const times = await writeSpeech(path, script, outputArguments);
  return { path, times };
}

test('an MP3 becomes a cited answer, a list of websites and a hit, each at the right second', async () => {
  const { path, times } = await speak(
    'lighthouse.mp3',
    [
      'Welcome back to the show. Today we visit a lighthouse on the coast.',
      { silence: 2 },
      'The lamp is cleaned every Friday with vinegar and a soft cloth.',
      { silence: 2 },
      'You can book a tour at example dot com. Thank you for listening.',
    ],
    ['-metadata', 'title=A day at the lighthouse', '-metadata', 'date=2026-05-04'],
  );
  const item = await earmark.ready(await earmark.uploadFile(path));
  expect(item).toMatchObject({
    title: 'A day at the lighthouse',
    kind: 'episode',
    language: 'en',
    publishedAt: '2026-05-04T00:00:00.000Z',
  });

  const answer = await earmark.post('/ask', { question: 'When is the lamp cleaned?', itemId: item.id });
  expect(answer).toMatchObject({ answered: true, mode: 'extractive', answer: expect.stringMatching(/Friday.*\[1\]/s) });
  expect(Math.abs(answer.citations[0].start - times[2].start)).toBeLessThan(1);

  const websites = await earmark.post('/ask', { question: 'Give me every website they mentioned', itemId: item.id });
  expect(websites.answer).toContain('example.com');
  expect(Math.abs(websites.citations[0].start - times[4].start)).toBeLessThan(1);

  expect((await earmark.post('/ask', { question: 'Who won the chess tournament?', itemId: item.id })).answered).toBe(
    false,
  );
  const { hits } = await earmark.get('/search', { q: 'vinegar', itemId: item.id });
  expect(hits[0].text.slice(...hits[0].highlights[0])).toBe('vinegar');
});

test('a supplied transcript spares transcription, and silence fails as no speech', async () => {
  const { path } = await speak('silence.wav', [{ silence: 3 }]);
  const transcript = ['words.vtt', 'WEBVTT\n\n00:00.000 --> 00:02.000\nTyped by hand.\n'];
  const supplied = await earmark.ready(
    await earmark.post('/items', form({ file: ['silence.wav', readFileSync(path)], transcript })),
  );
  expect(await segmentsOf(supplied)).toMatchObject([{ text: 'Typed by hand.' }]);
  expect((await earmark.settled(await earmark.uploadFile(path))).error.code).toBe('no_speech');
});

test('a recording can be deleted while it is transcribed', async () => {
  const item = await earmark.uploadFile(long, { title: 'Deleted' });
  await untilTranscribing(item);
  await earmark.call('DELETE', `/items/${item.id}`);
  await eventually(async () =>
    expect((await earmark.get('/queue')).stages.filter(({ queued, processing }) => queued + processing > 0)).toEqual(
      [],
    ),
  );
  expect(
    readdirSync(join(earmark.dataDir, 'files'), { recursive: true }).filter((name) => name.includes(item.id)),
  ).toEqual([]);
});

test('a document passes a waiting recording, which survives a cancellation and a restart with no word lost or doubled', async () => {
  await earmark.restart({ args: ['--no-worker'] });
  const textWorker = spawnCli(['worker', '--queues', 'text'], earmark.env);
  const item = await earmark.uploadFile(long);
  await earmark.addText('Short', 'A note that does not wait.');
  await eventually(async () => expect(await current(item)).toMatchObject({ status: 'queued', stage: 'transcribe' }));
  expect((await textWorker.stop()).code).toBe(0);

  expect(await earmark.post(`/items/${item.id}/cancel`)).toMatchObject({ status: 'cancelled' });
  expect(await earmark.post(`/items/${item.id}/retry`)).toMatchObject({ status: 'queued', stage: 'transcribe' });
  await earmark.restart();
  const before = await eventually(
    async () => {
      const segments = await segmentsOf(item);
      expect(segments).not.toEqual([]);
      return segments;
    },
    { everyMs: 20 },
  );
  // Marks the finished part, to show that it is not transcribed again.
  await earmark.sql("UPDATE segments SET text = text || ' (kept)' WHERE item_id = $1 AND ordinal = 0", [item.id]);
  await earmark.restart();

  await earmark.ready(item);
  const segments = await segmentsOf(item);
  expect(segments[0].text).toBe(`${before[0].text} (kept)`);
  expect(fruitsIn(segments)).toEqual(FRUITS);
  expect(segments.map(({ start }) => start)).toEqual(segments.map(({ start }) => start).toSorted((a, b) => a - b));
});

test('an upload accepted just before a crash, whose job was lost, is still processed', async () => {
  await earmark.restart({ args: ['--no-worker'] });
  const item = await earmark.post('/items', { text: 'Accepted, so never lost.' });
  await earmark.sql('DELETE FROM bullmq.job');
  await earmark.restart({ signal: 'SIGKILL' });
  expect(await segmentsOf(await earmark.ready(item))).toEqual([{ text: 'Accepted, so never lost.' }]);
});
