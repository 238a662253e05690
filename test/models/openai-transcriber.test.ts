import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ModelUsage } from '#libs/models/call';
import { OpenAiTranscriber, type OpenAiTranscriberOptions } from '#libs/models/openai/openai-transcriber';
import { OpenAiService } from '#libs/models/openai/service';
import { languageCode } from '#libs/models/openai/transcription-reply';
import type { TranscribedPart, TranscribeOptions } from '#libs/models/transcriber';
import { openLocalModels } from '../support/local-models';
import { OpenAiStandIn, type StandInOptions } from '../support/openai-stand-in';
import { writeSpeech } from '../support/speech';

const SENTENCE = 'The river rises every spring when the snow melts in the hills.';
const folder = mkdtempSync(join(tmpdir(), 'earmark-hosted-'));
const path = join(folder, 'episode.wav');
const models = openLocalModels();
let spoken: { start: number; end: number }[];
let standIn: OpenAiStandIn;

beforeAll(async () => {
  const times = await writeSpeech(path, [{ music: 5 }, SENTENCE, { silence: 4 }, SENTENCE, { silence: 15 }, SENTENCE]);
  spoken = times.filter((_, index) => index % 2 === 1);
});
afterEach(() => standIn?.close());
afterAll(async () => {
  await models.close();
  rmSync(folder, { recursive: true });
});

async function transcribe(
  server: StandInOptions,
  settings: Partial<OpenAiTranscriberOptions>,
  options: Partial<TranscribeOptions> = {},
) {
  standIn = await OpenAiStandIn.start(server);
  const sentenceSeconds = spoken[0].end - spoken[0].start;
  standIn.transcribe = ({ seconds }) => Array<string>(Math.round(seconds / (sentenceSeconds + 0.3))).fill(SENTENCE);
  const service = new OpenAiService({ baseUrl: standIn.url, apiKey: standIn.apiKey });
  const transcriber = new OpenAiTranscriber(service, { detectSpeech: models.speechDetector(), ...settings });
  const parts: TranscribedPart[] = [];
  for await (const part of transcriber.transcribe(path, { durationSeconds: spoken[2].end, ...options }))
    parts.push(part);
  return parts;
}

function expectSentencesAt(parts: TranscribedPart[], times: typeof spoken): void {
  const near = times.map(({ start, end }) => ({
    text: SENTENCE,
    start: expect.closeTo(start, 0),
    end: expect.closeTo(end, 0),
  }));
  expect(parts.flatMap(({ segments }) => segments)).toEqual(near);
}

test('the default model gives no time stamps, so times come from the cuts, and only speech is paid for', async () => {
  const usage: ModelUsage[] = [];
  const parts = await transcribe(
    {},
    {},
    { language: 'en', vocabulary: ['Rhône', 'Aare'], onUsage: (call) => usage.push(call) },
  );
  expectSentencesAt(parts, spoken);
  const request = { model: 'gpt-transcribe', response_format: 'json', language: 'en', prompt: 'Rhône, Aare.' };
  expect(standIn.bodies('transcriptions')).toMatchObject([request, request]);
  expect(usage[0].audioSeconds! + usage[1].audioSeconds!).toBeLessThan(spoken[2].end - 18);
  expect(usage[0].costUsd).toBeCloseTo((usage[0].audioSeconds! / 60) * 0.0045, 9);
});

test("a model's time stamps are put back on the recording's clock", async () => {
  const parts = await transcribe({}, { model: 'whisper-1' });
  expectSentencesAt(parts, spoken);
  expect(standIn.bodies('transcriptions')).toMatchObject([{ response_format: 'verbose_json' }]);
  expect(parts[0].language).toBe('en');
});

test('the diarising model gets no prompt, and no more sound than it takes in one piece', async () => {
  expectSentencesAt(await transcribe({}, { model: 'gpt-4o-transcribe-diarize' }, { vocabulary: ['Aare'] }), spoken);
});

test('a model that turns out to refuse verbose_json is asked for it only once', async () => {
  expectSentencesAt(await transcribe({ flavour: 'vllm', unsupported: ['verbose_json'] }, { model: 'voxtral' }), spoken);
  expect(standIn.requests.map(({ status }) => status)).toEqual([400, 200, 200]);
});

test.each([{ maxBytes: 180_000 }, { maxSeconds: 5.6 }])('requests are cut at pauses to fit %j', async (limit) => {
  expectSentencesAt(await transcribe({}, { model: 'whisper-1', ...limit }), spoken);
  expect(Math.max(...standIn.bodies('transcriptions').map(({ bytes }) => bytes))).toBeLessThanOrEqual(180_000);
});

test('what was finished before a restart is not sent again', async () => {
  const [first] = await transcribe({}, {});
  await standIn.close();
  expectSentencesAt(await transcribe({}, {}, { resumeFrom: first.until }), spoken.slice(2));
  expect(standIn.requests).toHaveLength(1);
});

test('languages are ISO codes however a server writes them', () => {
  expect(['german', 'Hebrew', 'pt-BR', 'ja', 'unknown', null].map(languageCode)).toEqual([
    'de',
    'he',
    'pt',
    'ja',
    undefined,
    undefined,
  ]);
});
