import fc from 'fast-check';
import { splitAtoms } from '#libs/search/atoms';
import { scoreTerms } from '#libs/search/bm25';
import { followConversation } from '#libs/search/conversation';
import { fuse } from '#libs/search/fuse';
import { Inverter } from '#libs/search/inverter';
import { byScore, groupByEntry } from '#libs/search/passage-map';
import { matchPhrase } from '#libs/search/phrases';
import { readPostings } from '#libs/search/postings';
import { parseQuery } from '#libs/search/query';
import { Ranking } from '#libs/search/ranking';
import { Scores } from '#libs/search/scores';
import { shortlistBySigns, toSignCodes, toSignWords } from '#libs/search/sign-codes';
import { editDistance, intactEnds } from '#libs/search/spelling';

/** Indexes one item, through the stored form and back. */
function index(texts: string[]) {
  const inverter = new Inverter('');
  for (const text of texts) inverter.add({ text, spans: [] });
  const entry = { id: 2 ** 31 - 1, isSpeech: false, passageCount: texts.length, length: inverter.length };
  const rowsOf = (word: string) => inverter.words.get(word)?.finish(entry) ?? [];
  const postingsOf = (word: string) => readPostings(Buffer.concat(rowsOf(word).map(({ data }) => data)), () => true);
  return { rowsOf, postingsOf, statistics: { ...entry, itemCount: 1 } };
}

describe('postings', () => {
  it('find a phrase exactly where a reading of the whole text does', () => {
    const words = (maxLength: number) =>
      fc.array(fc.constantFrom('a', 'B,', 'a.b', '東', '京'), { minLength: 1, maxLength }).map((all) => all.join(' '));
    const property = fc.property(fc.array(words(6), { minLength: 1 }), words(4), (texts, typed) => {
      const phrase = splitAtoms(typed).map(({ word }) => word);
      const atoms = texts.flatMap((text, ordinal) => splitAtoms(text).map(({ word }) => ({ word, ordinal })));
      const starts = atoms.filter((_, at) => phrase.every((word, offset) => atoms[at + offset]?.word === word));

      const found = matchPhrase(phrase.map(index(texts).postingsOf)).flatMap((posting) => posting.occurrences());
      expect(found.flatMap(({ ordinal, positions }) => positions.map(() => ordinal))).toEqual(
        starts.map(({ ordinal }) => ordinal),
      );
    });
    fc.assert(property, { seed: 20, numRuns: 300 });
  });

  it('fit in a row of an index, however often a word is repeated', () => {
    const { rowsOf, postingsOf } = index(Array.from({ length: 40 }, () => '哈'.repeat(750)));
    expect(Math.max(...rowsOf('_哈').map(({ data }) => data.length))).toBeLessThan(2000);
    expect(
      postingsOf('_哈').flatMap((posting) => posting.occurrences().flatMap(({ positions }) => positions)),
    ).toHaveLength(30_000);
  });
});

describe('scoreTerms', () => {
  const score = (texts: string[], words: string[]) => {
    const { postingsOf, statistics } = index(texts);
    const terms = words.map((word) => ({ weight: 1, forms: [{ postings: postingsOf(word), factor: 1 }], guesses: [] }));
    return scoreTerms(terms, statistics).best(Infinity);
  };

  it('is Okapi BM25', () => {
    const [best] = score(['owl owl fox fox fox fox', 'owl', 'fox fox'], ['owl']).filter(({ ordinal }) => ordinal === 0);
    const inverseFrequency = Math.log(1 + (3 - 2 + 0.5) / (2 + 0.5));
    expect(best!.score).toBeCloseTo((inverseFrequency * 2 * 2.2) / (2 + 1.2 * (0.25 + (0.75 * 6) / 3)), 9);
  });

  it('prefers words that stand together as in the query', () => {
    expect(score(['york is not new', 'it is new york'], ['new', 'york'])[0]!.ordinal).toBe(1);
  });

  it('puts the rare word of a short query ahead of its common ones, however often those are repeated', () => {
    const talk = Array.from({ length: 40 }, (_, n) => (n % 4 ? `we met on day ${n}` : `it is open source since ${n}`));
    const texts = ['open source, open source and more open source', 'their funding ran out that year', ...talk];
    expect(score(texts, ['open', 'source', 'funding'])[0]!.ordinal).toBe(1);
  });

  it("counts a word's forms together, and sees any of them next to another word", () => {
    const { postingsOf, statistics } = index(['owl owl nest', 'owl owls nest', 'owls nest owl', 'fox']);
    const term = (...words) => ({
      weight: 1,
      forms: words.map((word) => ({ postings: postingsOf(word), factor: 1 })),
      guesses: [],
    });
    const scores = scoreTerms([term('owl', 'owls'), term('nest')], statistics).best(10);
    expect(scores.map(({ score }) => score)).toEqual(Array.from({ length: 3 }, () => scores[0].score));
  });
});

it('pages and groups a ranking as sorting all of it would, ties included', () => {
  const passage = fc.record({ entryId: fc.nat(5), ordinal: fc.nat(20), score: fc.integer({ min: 1, max: 6 }) });
  const passages = fc.uniqueArray(passage, { selector: (each) => `${each.entryId} ${each.ordinal}`, size: 'medium' });
  const property = fc.property(passages, fc.nat(8), fc.integer({ min: 1, max: 40 }), (matches, depth, count) => {
    const sorted = matches.toSorted(byScore);
    const leading = sorted
      .slice(0, depth)
      .map((each, rank) => ({ ...each, keywordScore: each.score, score: rank + 1 }));
    const byMeaningAlone = { entryId: 2, ordinal: 99, keywordScore: 0, score: 50 };
    const ranking = new Ranking([...leading, byMeaningAlone], Scores.of(matches));

    const all = ranking.best(Infinity);
    const keys = (list) => list.map(({ entryId, ordinal }) => `${entryId} ${ordinal}`);
    expect(new Set(keys(all))).toEqual(new Set(keys([byMeaningAlone, ...matches])));
    expect(ranking.count()).toBe(matches.length + 1);
    expect(ranking.best(count)).toEqual(all.slice(0, count));
    const leaders = ranking.bestOfEachEntry();
    expect(ranking.ofEntries(leaders.map(({ entryId }) => entryId))).toEqual(groupByEntry(all));
  });
  fc.assert(property, { seed: 21 });
});

describe('fuse', () => {
  const first = (fullScore: number, ...passages: object[]) => {
    const usual = { entryId: 1, keywordScore: 0, closeness: 0, isUnderstood: true, isForeign: false };
    const candidates = [...passages, {}].map((passage, ordinal) => ({ ...usual, ordinal, ...passage }));
    return fuse(candidates, fullScore).sort(byScore)[0]!.ordinal;
  };

  it('counts the best keyword match for as much of the query as it has', () => {
    const passages = [{ keywordScore: 2, closeness: 0.2 }, { closeness: 0.6 }];
    expect([first(2, ...passages), first(12, ...passages)]).toEqual([0, 1]);
  });

  it('does not expect the words of a query in another language, but prefers a full match', () => {
    const foreign = { closeness: 0.6, isForeign: true };
    expect(first(10, { keywordScore: 4, closeness: 0.45 }, foreign)).toBe(1);
    expect(first(10, { keywordScore: 10, closeness: 0.45 }, foreign)).toBe(0);
    expect(first(10, { keywordScore: 8, closeness: 0.1 }, { ...foreign, closeness: 0.35 })).toBe(0);
  });
});

describe('followConversation', () => {
  const order = (scores: Record<number, number>, namedIn?: number) => {
    const passages = Object.entries(scores).map(([ordinal, score]) => ({
      entryId: 1,
      ordinal: Number(ordinal),
      score,
    }));
    passages.sort((a, b) => b.score - a.score);
    return followConversation(passages, ({ ordinal }) => Number(ordinal === namedIn)).map(({ ordinal }) => ordinal);
  };

  it('puts a long discussion ahead of a passing remark', () => {
    expect(order({ 3: 0.8, 40: 0.7, 41: 0.6, 42: 0.6 }).at(-1)).toBe(3);
  });

  it('keeps first the one passage that clearly answers', () => {
    expect(order({ 3: 1, 40: 0.6, 41: 0.6, 42: 0.6 })[0]).toBe(3);
  });

  it('favours the speaker whom the query names', () => {
    expect(order({ 3: 0.8, 40: 0.7 }, 40)).toEqual([40, 3]);
  });
});

describe('parseQuery', () => {
  it('takes a dash for an exclusion only before a word, and an unclosed quotation mark for nothing', () => {
    const { words, phrases, excludedWords } = parseQuery('x-ray -5 --force -cats "open');
    expect(words.map(({ word }) => word)).toEqual(['x', 'ray', '5', 'force', 'open']);
    expect([phrases, excludedWords]).toEqual([[], ['cats']]);
  });
});

it('keeps one end of a word intact through any single typo', () => {
  const word = fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 4, maxLength: 6 });
  const property = fc.property(word, word, (typed, meant) => {
    const { start, end } = intactEnds(typed);
    return editDistance(typed, meant) > 1 || meant.startsWith(start) || meant.endsWith(end);
  });
  fc.assert(property, { seed: 23, numRuns: 2000 });
});

it('shortlists the vectors whose signs have the greatest product with a query', () => {
  // Against powers of two, the signs of a vector score as the binary number that they spell. They span two words.
  const query = Float32Array.from({ length: 50 }, (_, dimension) => (dimension % 5 ? 0 : 2 ** (dimension / 5)));
  const numbers = fc.uniqueArray(fc.nat(1023), { minLength: 1, maxLength: 80, size: 'max' });
  const property = fc.property(numbers, fc.integer({ min: 1, max: 12 }), (spelt, size) => {
    const codes = toSignCodes(spelt.map((number) => query.map((bit) => (number & bit ? 0.5 : -0.5))));
    const shortlist = shortlistBySigns(query, [7], new Map([[7, toSignWords(codes, query.length)]]), size);
    expect(new Set(shortlist.map(({ ordinal }) => spelt[ordinal]))).toEqual(
      new Set(spelt.toSorted((a, b) => b - a).slice(0, size)),
    );
  });
  fc.assert(property, { seed: 19 });
});
