import { list } from '#libs/answers/draft';
import { listMentions } from '#libs/answers/mention-list';
import { linesOf } from '#libs/answers/source';
import { listSpeakers, peopleIn } from '#libs/answers/speaker-list';
import { chunk } from '#libs/text/chunk';
import { readThrough } from '#src/query/answers/read-through';

const LIMIT = { maxTokens: 254, countTokens: (text) => text.length / 4 };
const names = ({ entries }) => entries.map(({ name }) => name);

describe('who takes part', () => {
  function ask(role, turns) {
    const passages = chunk(
      turns.map(([speaker, text], index) => ({ speaker, text, start: index, end: index + 1 })),
      LIMIT,
    );
    const sources = passages.map((passage, ordinal) => ({
      ...passage,
      ordinal,
      itemId: 'a',
      title: 'A',
      language: 'en',
    }));
    return listSpeakers(role, [peopleIn([...linesOf(sources).values()].flat())]);
  }

  const PANEL = [
    ['Maren Holt', 'This is the workshop, and Tobias is here as always.'],
    ['Tobias Quill', 'I have brought the good chisels today.'],
    ['Maren Holt', 'Our guest has kept bees for thirty years. Please welcome Alice Thornbury.'],
    ['Alice Thornbury', 'It is thirty-one years now.'],
    ['Maren Holt', 'And she has brought her apprentice, Samuel Okafor.'],
    ['Samuel Okafor', 'I mostly carry the smoker.'],
  ];

  test('the guests are those brought on from the first who is called one, each cited at the introduction', () => {
    const answer = ask('guest', PANEL);
    expect(names(answer).sort()).toEqual(['Alice Thornbury', 'Samuel Okafor']);
    expect(answer.citations.map(({ quote }) => quote)).toContain(PANEL[2][1]);
    expect(names(ask('host', PANEL))).toEqual(['Maren Holt']);
    expect(names(ask(undefined, PANEL))).toHaveLength(4);
  });

  test.each([undefined, 'Speaker 1'])('is told from the introductions where the voice is labelled %s', (speaker) => {
    const turns = [
      [speaker, 'I am your host, Mary Holt. My guest today is Alice Thornbury.'],
      [speaker, 'She once met Grace Hopper on a train.'],
    ];
    expect(ask('guest', turns).answer).toBe('The guest:\n- Alice Thornbury [1]');
    expect(names(ask('host', turns))).toEqual(['Mary Holt']);
  });

  test('is left to search when nobody can be named', () => {
    expect(ask('guest', [[undefined, 'The bees were quiet that morning.']])).toBeUndefined();
  });
});

test('what many items name comes first, and cites three of them', () => {
  const site = (name) => ({
    name,
    type: 'website',
    url: `https://${name}`,
    recommended: false,
    locations: [{ quote: name }],
  });
  const items = Array.from({ length: 5 }, (_, n) => ({
    itemId: String(n),
    title: 'Links',
    speakers: [],
    advice: [],
    mentions: [site(`own${n}.org`), site('shared.org')],
  }));
  const { entries, citations } = listMentions({ types: ['website'], recommended: false, qualifiers: [] }, items);
  expect(entries).toHaveLength(6);
  expect(entries[0].name).toBe('shared.org');
  expect(entries[0].citations.map((n) => citations[n - 1].itemId)).toEqual(['0', '1', '2']);
});

test.each([
  [500, []],
  [501, [{ code: 'list_shortened', message: expect.stringContaining('first 500 of 501') }]],
])('a list of %i entries shows 500, and says if that is not all', (length, notices) => {
  const entries = Array.from({ length }, (_, n) => ({
    name: `No. ${n}`,
    evidence: [{ itemId: 'a', title: 'A', quote: `${n}` }],
  }));
  const draft = list('Found:', entries, 'extractive');
  expect([draft.entries.length, draft.citations.length, draft.notices]).toEqual([500, 500, notices]);
});

describe('reading everything', () => {
  function read(wordsEach, writer) {
    const text = 'The barge went by. '.repeat(25).trim();
    const passages = Array.from({ length: wordsEach / 100 }, (_, ordinal) => ({
      text,
      spans: [],
      ordinal,
      itemId: 'a',
    }));
    const items = Array.from({ length: 3 }, () => ({ words: wordsEach }));
    return readThrough({ passagesOf: async () => passages }, { writer }, { items, inScope: 3 }, () => {});
  }

  test('stops after 100 prompts, and says how far it got', async () => {
    // A prompt of this size holds 100 words.
    expect(await read(4000, { budgetTokens: 175 })).toMatchObject({ itemsRead: 2, wordsRead: 10_000, complete: false });
  });
});
