import fc from 'fast-check';
import type { Segment } from '#libs/contracts/location';
import { chunk } from '#libs/text/chunk';
import { locate } from '#libs/text/locate';

const byWords = { countTokens: (text: string) => text.split(/\s+/).length + 2, maxTokens: 256 };
const segmenter = new Intl.Segmenter('und', { granularity: 'grapheme' });
const graphemesOf = (text: string) =>
  (text.match(/\S+/g) ?? []).flatMap((run) => Array.from(segmenter.segment(run), ({ segment }) => segment));

const SCRIPTS = {
  English: ['word ', 'Dr. ', 'end. ', 'Why? ', 'a, ', '\n', 'x'],
  'combining marks': ['e\u0301', 'o\u0323\u0302', 'Z\u0351\u036b\u0343', 'n. ', '!\u20e3'],
  emoji: ['👩‍👩‍👧‍👦', '👍🏽', '🇩🇪', '🇯🇵', '1️⃣', '🏳️‍🌈'],
  Chinese: ['东京', '𠮷', '是首都', '。', '，', '葛\u{e0100}'],
  Thai: ['น้ำ', 'ที่', 'กำลัง', 'ผู้ใหญ่', ' '],
  Hindi: ['क्षि', 'हिन्दी', ' ', '। '],
  Arabic: ['مُحَمَّد', 'كتاب', ' ', '؟ '],
  Korean: ['한글'.normalize('NFD'), '말', '다. '],
};

describe.each(Object.entries(SCRIPTS))('chunking %s', (_script, pieces) => {
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 400, size: 'max' }).map((parts) => parts.join(''));
  const segments = fc
    .array(fc.record({ text, turnsPage: fc.boolean() }), { maxLength: 4 })
    .map((drawn) => drawn.map(({ text }, i) => ({ text, page: drawn.slice(0, i).filter((d) => d.turnsPage).length })));

  it('keeps every grapheme whole, once, in order and on its page, within the token limit', () => {
    const property = fc.property(segments, fc.integer({ min: 30, max: 3000 }), (source, maxTokens) => {
      const countTokens = (words: string) => Buffer.byteLength(words) + 2;
      const passages = chunk(source, { countTokens, maxTokens });
      const placed = (parts: Segment[]) =>
        parts.flatMap(({ text, page }) => graphemesOf(text).map((grapheme) => `${page}${grapheme}`)).join(' ');

      expect(placed(passages)).toBe(placed(source));
      expect(passages.filter(({ text }) => !text || countTokens(text) > maxTokens)).toEqual([]);
      const spanned = passages.flatMap(({ text, spans }) =>
        spans.map((s) => ({ ...s, text: text.slice(s.from, s.to) })),
      );
      expect(placed(spanned)).toBe(placed(source));
    });
    fc.assert(property, { seed: 6, numRuns: 20 });
  });
});

describe('chunk', () => {
  it('ends passages with sentences that run across captions', () => {
    const words = 'The tide came in over the long flat sands before dawn. '.repeat(60).trim().split(' ');
    const captions = Array.from({ length: Math.ceil(words.length / 7) }, (_, i) => ({
      text: words.slice(i * 7, i * 7 + 7).join(' '),
      start: i * 3,
      end: i * 3 + 3,
    }));
    const passages = chunk(captions, byWords);

    expect(passages.length).toBeGreaterThan(3);
    for (const [i, passage] of passages.entries()) {
      expect(passage.text).toMatch(/^The tide.*dawn\.$/);
      expect(passage.start).toBeGreaterThanOrEqual(passages[i - 1]?.end ?? 0);
    }
  });

  it('cuts captions without punctuation between captions', () => {
    const captions = Array.from({ length: 90 }, (_, i) => ({ text: 'so we went on and on', start: i, end: i + 1 }));
    for (const { text } of chunk(captions, byWords)) expect(text).toMatch(/^(so we went on and on ?)+$/);
  });

  it('starts a passage with each section', () => {
    const segments = ['Soil', 'Water'].map((section) => ({ text: `About ${section}.`, section }));
    expect(chunk(segments, byWords)).toMatchObject(segments);
  });

  it('puts no space between Japanese captions', () => {
    const captions = ['明日は東', '京に行きます。'].map((text, start) => ({ text, start }));
    expect(chunk(captions, byWords)[0]?.text).toBe('明日は東京に行きます。');
  });

  it('keeps whole a grapheme that alone is over the limit', () => {
    const tower = `a${'\u0301'.repeat(3000)}`;
    const passages = chunk([{ text: `${tower}b` }], { countTokens: (text) => text.length, maxTokens: 50 });
    expect(passages.map(({ text }) => text)).toEqual([tower, 'b']);
  });

  it('reads one endless line only once to count its tokens', () => {
    const text = 'x'.repeat(1_000_000);
    let counted = 0;
    const passages = chunk([{ text }], { countTokens: (part) => ((counted += part.length), 1), maxTokens: 256 });
    expect(passages.map((passage) => passage.text).join('')).toBe(text);
    expect(counted).toBe(text.length);
  });
});

describe('locate', () => {
  const [passage] = chunk(
    [
      { text: 'Which saw do you use?', start: 10, end: 12, speaker: 'Ada' },
      { text: 'An old one. It works.', start: 13, end: 34, speaker: 'Ben' },
    ],
    byWords,
  );
  const locateQuote = (quote: string) => {
    const from = passage!.text.indexOf(quote);
    return locate(passage!, from, from + quote.length);
  };

  it("gives a quote its own time and speaker, not its passage's", () => {
    expect(passage).toMatchObject({ start: 10, end: 34, speaker: 'Ada' });
    expect(locateQuote('An old one. It works.')).toEqual({ start: 13, end: 34, speaker: 'Ben' });
  });

  it('estimates a time inside a segment', () => {
    expect(locateQuote('It works.')).toEqual({ start: 25, end: 34, speaker: 'Ben' });
  });
});
