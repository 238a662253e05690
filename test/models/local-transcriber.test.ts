import { mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Segment } from '#libs/contracts/location';
import type { TranscribedPart, TranscribeOptions } from '#libs/models/transcriber';
import { CATALOGUE } from '#libs/models/store/catalogue';
import { sourceOf } from '#libs/models/store/model-source';
import { ModelStore } from '#libs/models/store/model-store';
import { openLocalModels, store } from '../support/local-models';
import { type Sound, writeSpeech } from '../support/speech';

const SENTENCES = [
  'Welcome back to the show.',
  'Today we are talking about how to keep a small garden in the city.',
  'My guest has been growing food on her roof for more than ten years.',
  'What should a beginner plant first?',
  'I always tell people to start with beans, because they grow quickly.',
  'They need a lot of light and a little water every morning.',
  'In the winter you can bring the pots inside and put them near a window.',
  'Do you ever have trouble with birds?',
  'Yes, they come every spring and eat half of the seeds.',
  'Thank you for listening, and see you next week.',
];

interface Recording {
  path: string;
  durationSeconds: number;
  times: { start: number; end: number }[];
}

const folder = mkdtempSync(join(tmpdir(), 'earmark-whisper-'));
const models = openLocalModels({ threads: 2 });
let count = 0;

afterAll(async () => {
  await models.close();
  rmSync(folder, { recursive: true });
});

async function record(script: Sound[], outputArguments?: string[]): Promise<Recording> {
  const path = join(folder, `${count++}.wav`);
  const times = await writeSpeech(path, script, outputArguments);
  return {
    path,
    durationSeconds: times.at(-1)!.end,
    times: times.filter((_, index) => typeof script[index] === 'string'),
  };
}

async function transcribe(
  { path, durationSeconds }: Recording,
  options: Partial<TranscribeOptions> = {},
  using = models,
) {
  const parts: TranscribedPart[] = [];
  for await (const part of (await using.transcriber()).transcribe(path, { durationSeconds, ...options }))
    parts.push(part);
  const segments: Segment[] = parts.flatMap((part) => part.segments);
  return { parts, segments, text: segments.map((segment) => segment.text).join(' ') };
}

const words = (text: string) =>
  text
    .toLowerCase()
    .replace('10', 'ten')
    .match(/\p{L}+/gu);

describe('an episode that opens with music and is longer than a window', () => {
  let episode: Recording;
  let whole: Awaited<ReturnType<typeof transcribe>>;

  beforeAll(async () => {
    const talk = SENTENCES.flatMap((sentence, index) => [sentence, { silence: index === 3 ? 6 : 0.5 }]);
    episode = await record([{ music: 35 }, ...talk, { music: 5 }]);
    whole = await transcribe(episode);
  });

  test('has every word once, across the cut, and nothing for the music', () => {
    expect(whole.parts.filter(({ segments }) => segments.length > 0).length).toBeGreaterThan(1);
    expect(words(whole.text)).toEqual(words(SENTENCES.join(' ')));
  });

  test('has a segment for each sentence, at the time that it is spoken', () => {
    expect(whole.segments).toHaveLength(SENTENCES.length);
    for (const [index, { start, end }] of whole.segments.entries()) {
      expect(Math.abs(start! - episode.times[index].start)).toBeLessThan(0.4);
      expect(Math.abs(end! - episode.times[index].end)).toBeLessThan(0.4);
    }
    expect(whole.parts.at(-1)?.until).toBeCloseTo(episode.durationSeconds, 1);
  });

  test('has the language of its speech', () => {
    expect(new Set(whole.parts.map(({ language }) => language))).toEqual(new Set(['en']));
  });

  test('resumes to the same transcript', async () => {
    const done = whole.parts.findIndex(({ segments }) => segments.length > 0);
    const rest = await transcribe(episode, { resumeFrom: whole.parts[done].until, language: 'en' });
    expect(rest.parts).toEqual(whole.parts.slice(done + 1));
  });

  test('stops when it is cancelled', async () => {
    const cancel = new AbortController();
    const transcript = transcribe(episode, { signal: cancel.signal, language: 'en' });
    setTimeout(() => cancel.abort(new Error('Cancelled')), 50);
    await expect(transcript).rejects.toThrow('Cancelled');
  });
});

test('silence, noise and music give no text, and never reach Whisper', async () => {
  const calls: unknown[] = [];
  const recording = await record([{ silence: 15 }, { noise: 15 }, { music: 15 }]);
  const { parts } = await transcribe(recording, { onUsage: (usage) => calls.push(usage) });
  expect(parts).toEqual([{ segments: [], until: expect.closeTo(45, 1), language: undefined }]);
  expect(calls).toEqual([]);
});

test('a chant that sends the model into a loop does not cost the sentence after it', async () => {
  let windows = 0;
  const chant = 'Go team, go. '.repeat(6);
  const recording = await record([chant, chant, { silence: 0.6 }, SENTENCES[0]]);
  const { text } = await transcribe(recording, { onUsage: () => windows++ });
  expect(windows).toBeGreaterThan(1);
  expect(text.match(/team/gi)?.length).toBeLessThanOrEqual(12);
  expect(text).toMatch(/welcome back to the show\W*$/i);
});

test('very quiet speech is heard', async () => {
  const { text } = await transcribe(await record([SENTENCES[1]], ['-af', 'volume=-40dB']));
  expect(words(text)).toEqual(words(SENTENCES[1]));
});

test('a stated language is used rather than detected', async () => {
  const { parts } = await transcribe(await record([SENTENCES[0]]), { language: 'de' });
  expect(parts.map(({ language }) => language)).toEqual(['de']);
});

test('the vocabulary decides how a name is spelt', async () => {
  const recording = await record(['Today my guest is Katherine Smith, and we talk about the weather.']);
  const vocabulary = ['Kathryn Smith', 'Husqvarna'];
  const [plain, guided] = await Promise.all([transcribe(recording), transcribe(recording, { vocabulary })]);
  expect(plain.text).toMatch(/[CK]atherine/);
  expect(guided.text).toContain('Kathryn Smith');
  expect(guided.text).not.toContain('Husqvarna');
});

test('WebAssembly transcribes where the native runtime cannot load', async () => {
  const options = process.env.NODE_OPTIONS ?? '';
  process.env.NODE_OPTIONS = `${options} --no-addons`;
  const fallback = openLocalModels();
  try {
    expect((await transcribe(await record([SENTENCES[0]]), {}, fallback)).text).toBe(SENTENCES[0]);
  } finally {
    process.env.NODE_OPTIONS = options;
    await fallback.close();
  }
});

test('a folder that holds no speech model is named', async () => {
  await expect(models.transcriber(folder)).rejects.toThrow(
    /speech model's folder, .*whisper-.*, has neither onnx\/encoder/,
  );
});

test('without the model that finds speech, it is found by its loudness', async () => {
  const onlyWhisper = mkdtempSync(join(folder, 'store-'));
  const whisper = sourceOf(CATALOGUE.speech);
  symlinkSync(store.pathOf(whisper), join(onlyWhisper, whisper.key));
  const lacking = openLocalModels({ store: new ModelStore({ folder: onlyWhisper, offline: true }) });
  try {
    expect((await transcribe(await record([SENTENCES[0]]), {}, lacking)).text).toBe(SENTENCES[0]);
    expect(lacking.wantedOf(CATALOGUE.voice).status.state).toBe('failed');
  } finally {
    await lacking.close();
  }
});
