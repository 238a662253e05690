import { leadOf } from '#libs/contracts/summary';
import { readItem } from '#libs/insights/read-item';
import { refineOverview } from '#libs/insights/refine-overview';
import { chunk } from '#libs/text/chunk';
import { openReaders } from '../support/local-models';

const LIMIT = { maxTokens: 254, countTokens: (text) => text.length / 4 };
const HOST = 'Nora Vance';
const GUEST = 'Peter Lund';

const textOf = (segments, options = {}) => ({ passages: chunk(segments, LIMIT), language: 'en', ...options });
const spoken = (turns) => turns.map(([speaker, text], nth) => ({ speaker, text, start: nth * 10, end: nth * 10 + 10 }));
const read = (turns, options = {}) => readItem(textOf(spoken(turns), options));
const readProse = (text, options = {}) => readItem(textOf([{ text }], options));
const unnamed = (turns) => turns.map(([, text]) => [undefined, text]);
const replaceOpening = (text) => [[HOST, text], ...INTERVIEW.slice(1)];

const INTERVIEW = [
  [
    HOST,
    'Welcome to the show. My guest today is Peter Lund, head gardener at Fallow Court. Today we are talking about growing food on a roof.',
  ],
  [HOST, 'So Peter, why did you leave the city farm?'],
  [
    GUEST,
    'The lease ran out and the owner sold the city farm to a builder, and a roof was the only flat ground that we could afford. So the weight of wet soil is the first problem that a roof garden has to solve. That is why it took so long. We found that out from the builder, who had seen wet soil bring down a roof garden in the next street.',
  ],
  [HOST, 'And how deep should a raised bed be?'],
  [
    GUEST,
    'A raised bed needs about thirty centimetres of soil, which is enough for carrots and beans. The raised beds stand over the walls, because the walls carry the load down to the ground. We water the raised beds every morning from a tank.',
  ],
  [HOST, 'How does that work?'],
  [
    GUEST,
    'Dripwell is a small valve that lets water out of the tank whenever the soil is dry. We chose Dripwell because the roof has no electricity at all. With Dripwell the soil in the raised beds stays damp for a week, and a roof garden with Dripwell needs no gardener on Sundays.',
  ],
];

describe('the lead of a summary', () => {
  const leadFrom = (turns, options = {}) => leadOf(read(turns, options).summary);

  test('says who talks with whom about what', () => {
    expect(leadFrom(INTERVIEW)).toBe(
      'Nora Vance talks with Peter Lund (head gardener at Fallow Court) about growing food on a roof.',
    );
  });

  test('makes nobody the guest among equals, and leaves out a jingle', () => {
    const talk = [
      ...INTERVIEW,
      ...INTERVIEW.slice(1).map(([speaker, text]) => [speaker === HOST ? GUEST : HOST, text]),
      ['Jingle', 'Rooftops!'],
    ];
    expect(leadFrom(talk)).toMatch(/^Nora Vance and Peter Lund talk about growing food on a roof\./);
  });

  test.each([
    ['none', unnamed(INTERVIEW)],
    ['only numbers', INTERVIEW.map(([speaker, text]) => [speaker === HOST ? 'Speaker 1' : 'Speaker 2', text])],
  ])('takes the guest from the introduction where the speakers have %s for names', (_, turns) => {
    expect(leadFrom(turns)).toMatch(/^A conversation with Peter Lund \(head gardener at Fallow Court\) about growing/);
  });

  test.each([
    'Next month we are going to talk about sailing.',
    'Today we are not talking about sailing.',
    'Last week we were talking about sailing.',
  ])('is not misled by: %s', (opening) => {
    const talk = [...replaceOpening(opening), ...INTERVIEW.slice(2)];
    expect(leadFrom(talk)).toMatch(/ about .*raised beds/);
    expect(leadFrom(talk)).not.toContain('sailing');
  });

  test("is the publisher's sentence about the episode, but not one about the whole show", () => {
    const own = 'Peter Lund explains how raised beds and Dripwell keep a roof green.';
    expect(leadFrom(INTERVIEW, { description: `${own}\nSupport us at https://example.com/give.` })).toBe(own);
    const description = 'A weekly programme for everyone who likes to have soil under their nails.';
    expect(leadFrom(INTERVIEW, { description })).toMatch(/^Nora Vance talks with Peter Lund(?!.*weekly)/);
  });

  test('has no English in another language', () => {
    const turns = Array.from({ length: 6 }, (_, nth) => [
      nth % 2 ? 'Jonas Keller' : 'Anna Weber',
      `Für den Sauerteig nehmen wir das Roggenmehl, und nach ${nth + 2} Stunden kommt er in den Backofen.`,
    ]);
    expect(leadFrom(turns, { language: 'de' })).toMatch(/^Anna Weber, Jonas Keller: \p{L}+, \p{L}+, \p{L}+\.$/u);
  });

  test('is not found in a summary that was stored without one', () => {
    expect(leadOf('The reef is dry at low tide. Seals breed there.')).toBeUndefined();
  });
});

describe('key points', () => {
  test('are whole thoughts in the words of the item, without their lead-in', () => {
    const { keyPoints, summary } = read(INTERVIEW);
    const quotes = keyPoints.map(({ quote }) => quote);
    expect(quotes).toContain('the weight of wet soil is the first problem that a roof garden has to solve.');
    expect(summary).toContain('The weight of wet soil');
    expect(quotes.join(' ')).not.toMatch(/That is why|found that out|Welcome|talking about|\?/);
  });

  test('of a document open with its first sentence on its subject, and hold no row of a table', () => {
    const thesis = 'The eider is a large sea duck that breeds along the cold coasts of the north.';
    const { keyPoints, summary } = readProse(
      `Field notes\nSecond edition, 2004\n${thesis}\nEider | 12 | 40 | 7\nAn eider lines its nest with down, which farmers gather once the ducklings have left.`,
    );
    expect(keyPoints).toHaveLength(2);
    expect(summary.startsWith(thesis)).toBe(true);
  });
});

describe('topics', () => {
  test('are whole phrases and names', () => {
    expect(read(INTERVIEW).topics).toEqual(expect.arrayContaining(['raised beds', 'Dripwell', 'city farm']));
    const { topics } = readProse(
      'We sailed into the Bay of Biscay in a gale. With regards to the gale, the Bay of Biscay was kind. With regards to us, less so.',
    );
    expect(topics).toEqual(['Bay of Biscay', 'gale']);
  });

  test('leave out a sponsor, and so do the key points', () => {
    const plug =
      'The best way to feed the soil in a raised bed is Growmore, because Growmore is made from seaweed and lasts all summer.';
    const { topics, summary } = read([
      ...INTERVIEW,
      [HOST, 'We have two sponsors. One is Growmore.com.'],
      ...INTERVIEW.slice(3, 5),
      [HOST, plug],
    ]);
    expect(`${topics.join()} ${summary}`).not.toContain('Growmore');
  });

  test('leave out what the speakers call each other, even when no speaker is named', () => {
    const calls = [
      'Thanks, Zuzu.',
      'Zuzu, what do you grow?',
      'I got the seeds from Zuzu.',
      'It was a gift for Zuzu.',
      'Ask about Zuzu.',
    ];
    const { topics } = read([...unnamed(INTERVIEW), ...calls.map((text) => [undefined, text])]);
    expect(topics).toContain('Dripwell');
    expect(topics).not.toContain('Zuzu');
  });
});

test('a chapter is named by the question or the words that open it, or else by its subject', () => {
  const stretch = (opening, subject, things) => [
    [HOST, opening],
    ...Array.from({ length: 50 }, (_, nth) => [
      GUEST,
      `On day ${nth} we had a look at the ${subject}, and we were happy with the ${things[nth % 6]}.`,
    ]),
  ];
  const { chapters } = read([
    ...stretch('Where should a compost heap go?', 'compost heap', [
      'straw',
      'manure',
      'worms',
      'peelings',
      'fork',
      'steam',
    ]),
    ...stretch("Let's talk about the cost of the greenhouse.", 'greenhouse', [
      'panes',
      'putty',
      'vents',
      'heater',
      'bench',
      'gutter',
    ]),
    ...stretch('And what did you do after that?', 'pear trees', [
      'grafts',
      'blossom',
      'bark',
      'ladder',
      'wasps',
      'cider',
    ]),
  ]);
  expect(chapters).toMatchObject([
    { start: 0, title: 'Where should a compost heap go?' },
    { start: 510, title: 'The cost of the greenhouse' },
    { start: 1020, title: 'Pear trees' },
  ]);
});

describe('suggested questions', () => {
  test("are the host's and those that statements answer, worded to stand alone", () => {
    expect(read(INTERVIEW).suggestedQuestions.toSorted((a, b) => a.localeCompare(b))).toEqual([
      'How deep should a raised bed be?',
      'What is Dripwell?',
      'Why did Peter Lund leave the city farm?',
      'Why did they choose Dripwell?',
    ]);
  });

  test.each([
    ['The mill closed in 1931. The mill is now a museum.', 'When did the mill close?'],
    ['The chimney is 40 metres tall. Swifts nest in the chimney.', 'How tall is the chimney?'],
    ['The wheel stopped because the river froze. Ice covered the wheel.', 'Why did the wheel stop?'],
  ])('from: %s', (text, question) => expect(readProse(text).suggestedQuestions).toContain(question));

  test('leave out one that would be taken for a request to list mentions', () => {
    const { suggestedQuestions } = read([
      ...INTERVIEW,
      [HOST, 'Which books did the judges mention about raised beds?'],
      INTERVIEW[4],
    ]);
    expect(suggestedQuestions.join(' ')).not.toContain('judges');
  });
});

describe('with the trained models', () => {
  let opened;
  beforeAll(async () => {
    opened = await openReaders();
  });
  afterAll(() => opened.close());

  async function bothReadings(turns) {
    const text = textOf(spoken(turns));
    const first = readItem(text);
    return [first, await refineOverview(text, first, opened.readers, new AbortController().signal)];
  }

  test('a question that was dodged is not suggested', async () => {
    const dodged = 'How much does a water tank cost?';
    const [first, refined] = await bothReadings([
      ...INTERVIEW,
      [HOST, dodged],
      [
        GUEST,
        'Oh, before I forget, my sister came to stay last week and we went to the cinema and had a lovely dinner afterwards.',
      ],
    ]);
    expect(first.suggestedQuestions).toContain(dodged);
    expect(refined.suggestedQuestions).not.toContain(dodged);
    expect(refined.suggestedQuestions).toContain('How deep should a raised bed be?');
  });

  test('what a main topic is gets asked, in whatever words it is told', async () => {
    const told = 'The name Dripwell refers to a small valve that lets water out of a tank whenever the soil is dry.';
    const [first, refined] = await bothReadings(
      INTERVIEW.map(([speaker, text]) => [speaker, text.replace(/^Dripwell is [^.]*\./, told)]),
    );
    expect(first.suggestedQuestions).not.toContain('What is Dripwell?');
    expect(refined.suggestedQuestions).toContain('What is Dripwell?');
    expect(refined.summary).toContain(told);
  });
});
