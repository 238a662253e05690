// The parts of the web app that need no browser. They are not in dist/, so they are imported from source.
import fc from 'fast-check';
import { FoldedText, foldLightly, foldToLetters, type Match } from '../../apps/web/src/reader/find-text';
import { segmentAt, toParagraphs } from '../../apps/web/src/reader/paragraphs';
import { excerptOf } from '../../apps/web/src/search/excerpt';

const wordsOf = (pieces: string[], match: Match | undefined) =>
  match?.map(({ piece, range }) => pieces[piece].slice(...range));
const quoted = (pieces: string[], quote: string, from?: number) =>
  wordsOf(pieces, new FoldedText(pieces, foldToLetters).findQuote(quote, from));
const found = (pieces: string[], words: string) =>
  new FoldedText(pieces, foldLightly).findAll(words).map((match) => wordsOf(pieces, match));

describe('marking a quote', () => {
  test("it is found across a ligature and a hyphen at a line's end", () => {
    expect(quoted(['Intro. The ﬁnal mea-', '', 'surement was low. Next'], 'The final measurement was low.')).toEqual([
      'The ﬁnal mea-',
      'surement was low',
    ]);
  });

  test('of one that runs on to the next page, the part on this page is marked', () => {
    const quote = 'The committee met in the spring and agreed to rebuild the whole of the northern pier before winter.';
    expect(quoted(['Before. The committee met in the spring and agreed to', '7'], quote)).toEqual([
      'The committee met in the spring and agreed to',
    ]);
    expect(quoted(['rebuild the whole of the northern pier before winter. After.'], quote)).toEqual([
      'rebuild the whole of the northern pier before winter',
    ]);
  });

  test('words that are not there mark nothing', () => {
    expect(quoted(['The committee met.'], 'The weather was fine.')).toBeUndefined();
    expect(quoted(['The committee met.'], '…')).toBeUndefined();
  });

  test('a repeated sentence is taken from the cited place on', () => {
    expect(
      new FoldedText(['See below.', 'Other.', 'See below.'], foldToLetters).findQuote('See below.', 1)?.[0].piece,
    ).toBe(2);
  });
});

describe('finding typed words', () => {
  test('case, accents and curly apostrophes make no difference', () => {
    expect(found(['Cafe\u0301 or CAFÉ', 'It’s open'], 'cafe')).toEqual([['Cafe\u0301'], ['CAFÉ']]);
    expect(found(['It’s open'], "it's")).toEqual([['It’s']]);
  });

  test('signs count, and a phrase may run over two captions', () => {
    expect(found(['C and C++ (both)'], 'c++ (')).toEqual([['C++ (']]);
    expect(found(['we went to', 'the harbour'], 'to  the')).toEqual([['to', 'the']]);
  });

  test('whatever comes before a word, the mark lands on the word', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (before) => {
        expect(found([before, `${before} 東京タワー`], '東京').at(-1)).toEqual(['東京']);
      }),
      { seed: 1 },
    );
  });
});

describe('paragraphs', () => {
  const spoken = (start: number, speaker: string, text: string) => ({ start, end: start + 2, speaker, text });

  test('captions run together until the speaker changes, a pause comes or a chapter starts', () => {
    const segments = [
      spoken(0, 'A', 'One'),
      spoken(2, 'A', 'two.'),
      spoken(4, 'B', 'Three.'),
      spoken(20, 'B', 'Four.'),
      spoken(22, 'B', 'Five.'),
    ];
    expect(toParagraphs(segments, [{ title: 'The end', start: 22 }])).toMatchObject([
      { first: 0, speaker: 'A' },
      { first: 2, speaker: 'B' },
      { first: 3, speaker: undefined },
      { first: 4, heading: 'The end' },
    ]);
  });

  test('a seek that lands a hair early still selects its sentence', () => {
    expect(segmentAt([spoken(0, 'A', 'One.'), spoken(12.34, 'A', 'Two.')], 12.339)).toBe(1);
  });
});

test('an excerpt keeps its marks on the matching words, however deep in the passage they lie', () => {
  const text = `${'and so on '.repeat(60)}the tide turns ${'and so forth '.repeat(60)}`;
  const from = text.indexOf('tide');
  const excerpt = excerptOf({ text, highlights: [[from, from + 4]], at: { page: 2 }, score: 1 });
  expect(excerpt.ranges.map((range) => excerpt.text.slice(...range))).toEqual(['tide']);
  expect(excerpt.text).toMatch(/^….{150,230}…$/);
});
