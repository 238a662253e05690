import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { type Cut, cutAtPauses, FRAME_SAMPLES, FRAME_SECONDS } from '#libs/audio/cuts';
import { timeSentences } from '#libs/audio/sentence-times';
import { toWav } from '#libs/audio/wav';

const folder = mkdtempSync(join(tmpdir(), 'earmark-cuts-'));
const path = join(folder, 'pattern.wav');
afterAll(() => rmSync(folder, { recursive: true }));

/** Whether each frame is speech, from alternating lengths of speech and pause. */
const pattern = (lengths: number[]) => lengths.flatMap((length, index) => Array<boolean>(length).fill(index % 2 === 0));

/** Cuts a recording in which any sound at all is speech, which lets a test place the pauses exactly. */
async function cut(speech: boolean[], resumeFrom?: number): Promise<Cut[]> {
  const samples = new Int16Array(speech.length * FRAME_SAMPLES);
  for (const [frame, spoken] of speech.entries())
    samples.fill(Number(spoken), frame * FRAME_SAMPLES, (frame + 1) * FRAME_SAMPLES);
  writeFileSync(path, toWav(samples));
  const detectSpeech = async (block: Int16Array) =>
    Float32Array.from({ length: block.length / FRAME_SAMPLES }, (_, frame) => block[frame * FRAME_SAMPLES]);
  const cuts: Cut[] = [];
  for await (const piece of cutAtPauses(path, { detectSpeech, maxSeconds: 30, resumeFrom })) cuts.push(piece);
  return cuts;
}

const outline = (cuts: Cut[]) =>
  cuts.map(({ frames, until }) => `${frames.map(({ position }) => position).join()} until ${until}`);

test('every frame of speech is in exactly one cut, and a resumed run makes the same cuts', async () => {
  const stretch = fc.tuple(fc.integer({ min: 50, max: 1200 }), fc.oneof(fc.nat(40), fc.nat(2500)));
  await fc.assert(
    fc.asyncProperty(fc.array(stretch, { minLength: 3, maxLength: 6 }), fc.nat(), async (stretches, pick) => {
      const speech = pattern(stretches.flat());
      const cuts = await cut(speech);
      const heard = cuts.flatMap(({ frames }) =>
        frames.filter((frame) => frame.speech === 1).map(({ position }) => position),
      );
      expect(heard).toEqual(speech.flatMap((spoken, position) => (spoken ? [position] : [])));
      expect(Math.max(...cuts.map(({ frames }) => frames.length)) * FRAME_SECONDS).toBeLessThanOrEqual(30);
      const done = pick % Math.max(1, cuts.length - 1);
      expect(outline(await cut(speech, cuts[done].until))).toEqual(outline(cuts.slice(done + 1)));
    }),
    { seed: 8, numRuns: 5 },
  );
});

test('a cut falls in the longest pause near the end of its window', async () => {
  const [first] = await cut(pattern([100, 22, 600, 16, 100, 6, 400]));
  expect(first.until).toBeCloseTo((722 + 8) * FRAME_SECONDS);
});

test('a long stretch with no speech still reports progress', async () => {
  const cuts = await cut(pattern([0, 6000]));
  expect(cuts).toEqual([61.44, 122.88, 184.32, 192].map((until) => ({ frames: [], until })));
});

test('sentences are timed on the recording, past what was taken out of a pause', async () => {
  const [{ frames }] = await cut(pattern([0, 100, 100, 250, 100, 50]));
  const text = 'Dr. Lee spoke first. Then I did.';
  expect(timeSentences(frames, { text, secondsAt: () => 3.5, toleranceSeconds: 0.3 })).toEqual([
    { text: 'Dr. Lee spoke first.', start: 3.2, end: 6.4 },
    { text: 'Then I did.', start: 14.4, end: 17.6 },
  ]);
});

test('times only rise, whatever times a model gives', () => {
  fc.assert(
    fc.property(
      fc.array(fc.nat(20), { maxLength: 8 }),
      fc.array(fc.float({ min: -1, max: 9, noNaN: true }), { minLength: 1 }),
      (lengths, guesses) => {
        const frames = pattern([1, 0, ...lengths]).map((spoken, position) => ({
          position,
          speech: Number(spoken),
          samples: new Int16Array(),
        }));
        const segments = timeSentences(frames, {
          text: 'Yes. '.repeat(guesses.length),
          secondsAt: (offset) => guesses[offset / 5],
          toleranceSeconds: 0.3,
        });
        const times = segments.flatMap(({ start, end }) => [start!, end!]);
        expect(segments).toHaveLength(guesses.length);
        expect(times).toEqual(times.toSorted((a, b) => a - b));
      },
    ),
    { seed: 8, numRuns: 500 },
  );
});
