import fc from 'fast-check';
import { readInThread } from '#libs/insights/read-in-thread';
import { readItem } from '#libs/insights/read-item';
import { chunk } from '#libs/text/chunk';

const LIMIT = { maxTokens: 254, countTokens: (text) => text.length / 4 };

function read(segments, options = {}) {
  const passages = chunk(
    [segments].flat().map((segment) => (typeof segment === 'string' ? { text: segment } : segment)),
    LIMIT,
  );
  return readItem({ passages, language: 'en', ...options });
}

const websitesIn = (text) =>
  read(text)
    .mentions.filter(({ type }) => type === 'website')
    .map(({ name }) => name);
const typesIn = (text, options = {}) =>
  Object.fromEntries(read(text, options).mentions.map(({ name, type }) => [name, type]));
const recommendedIn = (text) =>
  read(text)
    .mentions.filter(({ recommended }) => recommended)
    .map(({ name }) => name);

describe('websites', () => {
  test.each([
    ['See https://www.Example.com/Pricing?plan=1.', 'example.com/Pricing?plan=1'],
    [
      'It is on the wiki (https://en.wikipedia.org/wiki/Bee_(disambiguation)).',
      'en.wikipedia.org/wiki/Bee_(disambiguation)',
    ],
    ['Try fast.ai, it is free.', 'fast.ai'],
    ['Go to example dot com slash pricing today.', 'example.com/pricing'],
    ['Go to example.com slash pricing today.', 'example.com/pricing'],
    ['Go to Example.com, forward slash Bees.', 'example.com/bees'],
    ['It is at www dot bbc dot co dot uk now.', 'bbc.co.uk'],
    ['It is at my dash garden dot org.', 'my-garden.org'],
    ['Read it at Gutenberg. org for free.', 'gutenberg.org'],
    ['Read it at gutenberg .org for free.', 'gutenberg.org'],
    ['Look at the maps on open street map dot org.', 'openstreetmap.org'],
    ['Look at the maps on Open Street Map.org.', 'openstreetmap.org'],
    ['I really like wikipedia dot org.', 'wikipedia.org'],
    ['请访问example.cn了解详情。', 'example.cn'],
  ])('%s', (text, website) => expect(websitesIn(text)).toEqual([website]));

  test.each([
    'Open README.md and setup.py, then run build.sh with Node.js.',
    'We moved from ASP.NET to a dot net core shop.',
    'That was before the dot com bubble.',
    'Write to maren.holt@example.com about it.',
    'It was the end.It began again at 3.14, e.g. today.',
    'Open javascript://example.invalid/alert(1) now.',
  ])('none in: %s', (text) => expect(websitesIn(text)).toEqual([]));
});

describe('names', () => {
  test('are typed by their words and surroundings', () => {
    expect(
      typesIn([
        'I read a book called The Soul of a New Machine by Tracy Kidder on the way to Lisbon.',
        'She works at Fernhill Labs, where they use Obsidian and a tool called tmux.',
        'We compared it with editors like Vim, Emacs and Zed. On Monday we installed Vim.',
      ]),
    ).toEqual({
      'The Soul of a New Machine': 'book',
      'Tracy Kidder': 'person',
      Lisbon: 'place',
      'Fernhill Labs': 'organization',
      Obsidian: 'product',
      tmux: 'product',
      Vim: 'product',
      Emacs: 'product',
      Zed: 'product',
    });
  });

  test('in quotation marks are titles where the talk is of books, and their authors are not', () => {
    expect(
      typesIn([
        'I got through three books. They were Ines Vorak\'s "Salt and the sea", "Driftwood" and "Old Boat, New Boat".',
        'My wife saw the books and said "Put those back on the shelf".',
      ]),
    ).toEqual({ 'Ines Vorak': 'person', 'Salt and the sea': 'book', Driftwood: 'book', 'Old Boat, New Boat': 'book' });
  });

  test('do not run on past an initial that ends a sentence, and are not adjectives', () => {
    expect(Object.keys(typesIn('We asked Kent C. Dodds about a Git-driven plan B. Just ask him.'))).toEqual([
      'Kent C. Dodds',
    ]);
  });

  test('of speakers are people, also as a first name or a handle', () => {
    const turns = [
      { speaker: 'Tobias Quill', text: 'I always use Mat for the heavy lifting.' },
      { speaker: 'Mat Holt', text: 'And we use Tquill for the rest.' },
    ];
    expect(typesIn(turns)).toEqual({ 'Mat Holt': 'person', 'Tobias Quill': 'person' });
  });

  test('that nothing explains are products only where the talk is of software', () => {
    expect(typesIn('We write code for servers. Maybe Grafana is better.').Grafana).toBe('product');
    expect(typesIn('Maybe Grafana is better. We flew to Lisbon and saw Grafana.').Grafana).toBe('other');
  });

  test('are counted together however they are spelled or shortened', () => {
    const { mentions } = read(
      'We met Grace Hopper there. I asked Grace about Node.js. Then Hopper said that NodeJS was fine.',
    );
    expect(mentions.map(({ name, count }) => [name, count])).toEqual([
      ['Grace Hopper', 3],
      ['Node.js', 2],
    ]);
  });

  test('are not made of German nouns, and are found in Chinese title marks', () => {
    expect(typesIn('Gestern hat Thomas Müller im Garten einen Apfel gegessen.', { language: 'de' })).toEqual({
      'Thomas Müller': 'person',
    });
    expect(typesIn('我最近读了《三体》，非常好看。', { language: 'zh' })).toEqual({ 三体: 'book' });
  });

  test.each([
    ['I use Vim, but I recommend Emacs over Nano.', ['Emacs']],
    ['There is an app called Raycast. It opens things. Definitely check it out.', ['Raycast']],
    ["I can't recommend Obsidian enough.", ['Obsidian']],
    ["I wouldn't recommend Obsidian.", []],
    ['Would you recommend Obsidian?', []],
    ['They rewrote Parcel in Rust, so check it out.', ['Parcel']],
    ['There is one more that I want to recommend. It is called Raycast.', ['Raycast']],
    ['A big shout-out to our sponsor, Dozewell.', []],
    ['A lot of people recommend Obsidian.', []],
    ['It had all the charm of a Twinkie. Do check it out.', []],
    ['I recommend sleep to all Python programmers.', []],
  ])('recommended in: %s', (text, names) => expect(recommendedIn(text)).toEqual(names));
});

describe('a long item', () => {
  const SUBJECTS = [
    ['compost', 'manure', 'mulch'],
    ['telescope', 'nebula', 'eyepiece'],
    ['violin', 'rosin', 'fingerboard'],
  ];
  const segments = SUBJECTS.flatMap(([a, b, c]) =>
    Array.from(
      { length: 60 },
      (_, n) => `You see the ${[a, b, c][n % 3]} best when the ${[b, c, a][n % 3]} has had ${n} hours at rest.`,
    ),
  ).map((text, index) => ({ text, start: index * 10, end: index * 10 + 10, speaker: index % 4 < 2 ? 'Ann' : 'Bob' }));

  test('gets chapters where its subject changes, titled by their topics', () => {
    const { chapters } = read(segments);
    expect(chapters).toMatchObject([
      { start: 0, end: 600, title: expect.stringMatching(/compost|manure|mulch/i) },
      { start: 600, end: 1200, title: expect.stringMatching(/telescope|nebula|eyepiece/i) },
      { start: 1200, end: 1800, title: expect.stringMatching(/violin|rosin|fingerboard/i) },
    ]);
    expect(read(segments.slice(0, 70)).chapters).toEqual([]);
  });

  test('takes its chapters from its headings if it has any', () => {
    const headed = segments.map(({ text }, index) => ({ text, section: `Part ${Math.floor(index / 45)}` }));
    expect(read(headed).chapters.map(({ title }) => title)).toEqual(['Part 0', 'Part 1', 'Part 2', 'Part 3']);
  });

  test('is read the same in a thread, also among other items and after one is cancelled', async () => {
    const texts = [180, 170, 160].map((length) => ({
      passages: chunk(segments.slice(0, length), LIMIT),
      language: 'en',
    }));
    const cancelling = new AbortController();
    const cancelled = readInThread(texts[0], cancelling.signal);
    const readings = Promise.all(texts.map((text) => readInThread(text, new AbortController().signal)));
    cancelling.abort();
    await expect(cancelled).rejects.toThrow('aborted');
    expect(JSON.stringify(await readings)).toBe(JSON.stringify(texts.map(readItem)));
  });

  test('gets five key points from all of its parts', () => {
    const { keyPoints } = read(segments);
    expect(keyPoints).toHaveLength(5);
    expect(new Set(keyPoints.map(({ start }) => Math.floor(start / 600))).size).toBe(3);
  });
});

test('a summary of talk has what the host says is coming, and no requests', () => {
  const talk = [
    'So we are here to talk about keeping a garden alive in a dry summer.',
    'Tell us about the compost, the mulch and the manure in the greenhouse.',
    ...Array.from(
      { length: 12 },
      (_, n) => `The compost in bed ${n} needs mulch and manure before the greenhouse warms up.`,
    ),
  ];
  const { summary } = read(talk.map((text) => ({ text, speaker: 'Ann' })));
  expect(summary).toMatch(/^Ann talks about keeping a garden alive in a dry summer\./);
  expect(summary).not.toContain(talk[1]);
});

test('a summary leaves out the references', () => {
  const segments = [
    { section: 'Habits', text: 'Eiders dive for mussels along rocky coasts.' },
    {
      section: 'References',
      text: 'A survey of eiders and mussels on the rocky coasts of the north appeared in a journal.',
    },
  ];
  expect(read(segments).keyPoints.map(({ section }) => section)).toEqual(['Habits']);
});

test('a rerun is summarised although another episode has all of its words', () => {
  const text =
    'The reef is dry for only three hours at each low tide. The lens floats on a bath of mercury in the tower.';
  expect(read(text, { siblingTexts: [text] }).keyPoints).toHaveLength(2);
});

test('any text can be read, and what is quoted from it can be stored and is its own', () => {
  const piece = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('constructor ', 'A Book ', ' dot com', '. ', '"', '👩‍🔬'.repeat(90), ' called X', '《'),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
      const text = `Start ${pieces.join('')}`;
      const reading = read(text);
      expect(JSON.stringify(reading)).not.toMatch(/\\ud[89a-f]/);
      for (const { quote } of [...reading.keyPoints, ...reading.mentions.flatMap(({ locations }) => locations)])
        expect(text).toContain(quote);
    }),
    { seed: 1, numRuns: 200 },
  );
});
