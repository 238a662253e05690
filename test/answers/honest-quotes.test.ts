// What is quoted beside what. These need no model: the ranking is given.
import { findWindows } from '#libs/answers/find';
import { itemNameIn } from '#libs/answers/named-item';
import { choosePlaces, FOR_A_FACT, quotedDraft } from '#libs/answers/quote';
import { passagesOf } from '#libs/text/chunk';
import { INTAKE } from './library';

function windowsIn(turns, { named, itemId = 'a' }) {
  const segments = turns.map(([speaker, text], n) => ({
    text,
    start: 3 * n,
    end: 3 * n + 3,
    ...(named && { speaker }),
  }));
  const passages = [...passagesOf(segments, { maxTokens: 254, countTokens: (text) => text.length / 4 })];
  const hits = passages.map((passage, ordinal) => ({ ...passage, itemId, title: itemId, ordinal, language: 'en' }));
  return findWindows({ hits, neighbours: [] }).map(({ window }) => window);
}

const textOf = (window) => window.map(({ text }) => text).join(' ');
const holding = (windows, words) => windows.find((window) => textOf(window).includes(words));
const answerFrom = (...windows) =>
  quotedDraft([
    {
      places: choosePlaces(
        'What happened?',
        windows.map((window, n) => ({ window, score: -n })),
        FOR_A_FACT,
      ),
    },
  ]).answer;

describe.each([true, false])('where speakers are named: %s', (named) => {
  const windows = windowsIn(INTAKE, { named });

  test('every question lies in a window with its own reply, and with no other', () => {
    const exchanges = INTAKE.flatMap(([speaker, text], n) => (speaker === 'Vet' ? `${text} ${INTAKE[n + 1][1]}` : []));
    expect(windows.map(textOf)).toEqual(exchanges);
  });

  test('a question is never cut off from a reply in the next passage', () => {
    for (let words = 70; words < 130; words += 3) {
      const turns = [['Owner', `${'So it goes on. '.repeat(words / 4)}`.trim()], ...INTAKE];
      for (const window of windowsIn(turns, { named })) expect(textOf(window)).not.toMatch(/\?$/);
    }
  });

  test('a reply that seems to open a window takes its question along', () => {
    const [, reply] = holding(windows, 'vomiting');
    expect(answerFrom([reply])).toMatch(/Any vomiting\?.*\s.*No\./);
  });
});

const story = Array.from({ length: 60 }, (_, n) => [
  'Ann',
  `On day ${n} we walked a long way beside the canal, and counted all of the boats that went through the lock.`,
]);

test('quotes from different places stand apart, and say which way they lie', () => {
  const windows = windowsIn(story, { named: true });
  const other = windowsIn(story.slice(55), { named: true, itemId: 'b' });
  const places = answerFrom(holding(windows, 'day 30 '), holding(windows, 'day 5 '), other[0]).split('\n\n');
  expect(places.map((place) => place.split('\n')[0])).toEqual(['In “a”:', 'Earlier:', 'In “b”:']);
});

test('neighbouring quotes never run backwards, and no sentence comes twice', () => {
  const windows = windowsIn(story, { named: true });
  for (const offsets of [
    [0, -3, 3],
    [0, 4, 1],
    [20, 0, -4],
  ]) {
    const answer = answerFrom(...offsets.map((offset) => windows[20 + offset]));
    const days = [...answer.matchAll(/day (\d+)/g)].map(([, day]) => Number(day));
    expect(days.filter((day, n) => day <= days[n - 1] && days[n - 1] - day < 8)).toEqual([]);
  }
});

test.each([
  ['Summarise the rye bread episode', 'rye bread', 'Summarise this episode'],
  ['What was the episode on rye about?', 'rye', 'What was this episode about?'],
  ['In the episode with Ines, who mills the flour?', 'Ines', 'who mills the flour?'],
  ['Who mills the flour in the latest episode?', 'latest', 'Who mills the flour?'],
  ['Summarise Winter pruning', 'Winter pruning', 'Summarise'],
])('"%s" names an item', (question, name, rest) => expect(itemNameIn(question)).toMatchObject({ name, rest }));

test.each([
  'Who is on the whole episode?',
  'Which episodes talk about rye?',
  'What did the guest in this episode say?',
])('"%s" names none', (question) => expect(itemNameIn(question)).toBeUndefined());
