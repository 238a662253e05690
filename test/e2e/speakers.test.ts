import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { conversation } from '../speakers/conversations';
import { form } from '../support/api';
import { Earmark } from '../support/earmark';
import { store } from '../support/local-models';
import { OpenAiStandIn } from '../support/openai-stand-in';
import { writeSpeech } from '../support/speech';

const folder = mkdtempSync(join(tmpdir(), 'earmark-speakers-'));
const path = join(folder, 'barrels.wav');
const script = conversation('rms', 'slt', 'awb');
let earmark;
let times;
let episode;

beforeAll(async () => {
  [earmark, times] = await Promise.all([
    Earmark.start({ env: { EARMARK_MODELS: 'light' } }),
    writeSpeech(path, script),
  ]);
});
afterAll(async () => {
  await earmark.stop();
  rmSync(folder, { recursive: true });
});

const labelsOf = async ({ id }) => (await earmark.get(`/items/${id}/content`)).segments.map(({ speaker }) => speaker);
const speakersOf = async ({ id }) => (await earmark.get(`/items/${id}/speakers`)).speakers;
const thrice = (...names) => [...names, ...names, ...names];
const findSpeakers = async ({ id }, body = {}) => earmark.ready(await earmark.post(`/items/${id}/speakers`, body));
const rename = async ({ id }, names) => {
  const speakers = Object.entries(names).map(([from, to]) => ({ from, to }));
  return earmark.ready(await earmark.call('PATCH', `/items/${id}/content`, { speakers }));
};

async function addWithTranscript(title, { voice = '', ...fields } = {}) {
  const clock = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 23);
  const cues = script.flatMap(({ say }, index) =>
    say ? `${clock(times[index].start)} --> ${clock(times[index].end)}\n${voice}${say}` : [],
  );
  const transcript = ['words.vtt', ['WEBVTT', ...cues].join('\n\n')];
  return earmark.ready(
    await earmark.post('/items', form({ file: ['barrels.wav', readFileSync(path)], transcript, title, ...fields })),
  );
}

test('a transcript says who speaks, by name for someone who gives theirs', async () => {
  episode = await earmark.ready(await earmark.uploadFile(path));
  expect(await labelsOf(episode)).toEqual(thrice('David Miller', 'Speaker 2', 'Speaker 3'));
  expect((await speakersOf(episode))[1]).toEqual({
    name: 'Speaker 2',
    seconds: expect.closeTo(9, -0.7),
    sample: { text: expect.any(String), start: expect.any(Number), end: expect.any(Number) },
    suggestion: null,
  });
});

test('search and answers follow a new name, which outlasts telling the voices apart again', async () => {
  await rename(episode, { 'Speaker 2': 'Ines Okafor' });
  const { hits } = await earmark.get('/search', { q: 'brewery', speaker: 'Ines Okafor' });
  expect(hits).toHaveLength(1);
  const { citations } = await earmark.post('/ask', {
    question: 'What did Ines say about the oak?',
    itemId: episode.id,
  });
  expect(citations[0].speaker).toBe('Ines Okafor');
  expect(await labelsOf(await findSpeakers(episode))).toEqual(thrice('David Miller', 'Ines Okafor', 'Speaker 3'));
});

test('a stored transcript gets speakers on request, with the names that its collection knows as suggestions', async () => {
  // These voices say less than a print needs to be compared.
  const lengthen = () => earmark.sql('UPDATE voices SET seconds = 60');
  const suggested = async (item) => (await speakersOf(item)).map(({ suggestion }) => suggestion?.name);
  const later = await addWithTranscript('Later');
  expect(await speakersOf(later)).toEqual([]);
  expect(await labelsOf(await findSpeakers(later))).toEqual(thrice('David Miller', 'Speaker 2', 'Speaker 3'));
  await lengthen();
  expect(await suggested(later)).toEqual([undefined, 'Ines Okafor', undefined]);

  const elsewhere = await earmark.collection('Elsewhere');
  await earmark.call('PATCH', `/items/${later.id}`, { collectionId: elsewhere });
  expect(await suggested(later)).toEqual([undefined, undefined, undefined]);

  await rename(later, { 'Speaker 3': 'Speaker 2' });
  expect(await labelsOf(later)).toEqual(thrice('David Miller', 'Speaker 2', 'Speaker 2'));
  expect(new Set(await labelsOf(await findSpeakers(later, { speakerCount: 1 }))).size).toBe(1);

  await earmark.call('DELETE', `/items/${later.id}`);
  expect(await earmark.sql('SELECT DISTINCT item_id FROM voices')).toEqual([{ item_id: episode.id }]);
});

test("a publisher's speakers, a document and an impossible number are refused", async () => {
  const refusal = async ({ id }, body = {}) => (await earmark.problem('POST', `/items/${id}/speakers`, body)).code;
  expect(await refusal(await addWithTranscript('Named', { voice: '<v Tobias Quill>' }))).toBe('has_speakers');
  expect(await refusal(await earmark.addText('Note', 'Nobody speaks here.'))).toBe('no_audio');
  expect(await refusal(episode, { speakerCount: 0 })).toBe('invalid_request');
});

describe('with hosted transcription, and at first without the model', () => {
  const short = join(folder, 'short.wav');
  const env = { EARMARK_MODELS_DIR: join(folder, 'models'), HF_HUB_OFFLINE: '1' };
  let standIn;
  let item;

  beforeAll(async () => {
    standIn = await OpenAiStandIn.start();
    standIn.transcribe = () => [script[2].say, script[4].say];
    Object.assign(env, {
      EARMARK_TRANSCRIBER: 'openai',
      EARMARK_TRANSCRIBER_BASE_URL: standIn.url,
      EARMARK_TRANSCRIBER_API_KEY: standIn.apiKey,
    });
  });
  afterAll(() => standIn.close());

  test('a recording is still transcribed, with a warning', async () => {
    mkdirSync(env.EARMARK_MODELS_DIR);
    for (const name of readdirSync(store.folder).filter((each) => !/^(?:Resemblyzer|\.)/.test(each)))
      symlinkSync(join(store.folder, name), join(env.EARMARK_MODELS_DIR, name));
    await Promise.all([earmark.restart({ env }), writeSpeech(short, script.slice(2, 6))]);
    item = await earmark.ready(await earmark.uploadFile(short, { speakerCount: '1' }));
    expect(item.warnings).toEqual([expect.stringContaining('tells voices apart')]);
    expect(await labelsOf(item)).toEqual([undefined, undefined]);
  });

  test('it is not missed when speakers are turned off', async () => {
    await earmark.restart({ env: { ...env, EARMARK_SPEAKERS: 'false' } });
    expect((await earmark.get('/local-models')).models.filter(({ state }) => state !== 'ready')).toEqual([]);
    expect((await earmark.problem('POST', `/items/${item.id}/speakers`, {})).code).toBe('speakers_off');
  });

  test('work that was cut off goes on after a restart, to the number stated with the upload', async () => {
    await earmark.sql("UPDATE items SET status = 'processing', stage = 'speakers', run = run + 1 WHERE id = $1", [
      item.id,
    ]);
    await earmark.restart({ env: { EARMARK_MODELS_DIR: store.folder, EARMARK_SPEAKERS: 'true' } });
    expect((await earmark.ready(item)).warnings).toEqual([]);
    expect(await labelsOf(item)).toEqual(['Speaker 1', 'Speaker 1']);
    expect(await labelsOf(await findSpeakers(item, { speakerCount: 2 }))).toEqual(['Speaker 1', 'Speaker 2']);
    expect(standIn.requests.filter(({ kind }) => kind === 'transcriptions')).toHaveLength(1);
  });
});
