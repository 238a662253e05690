import fc from 'fast-check';
import { CitationChecker } from '#libs/writing/citation-checker';
import { linesOf } from '#libs/answers/source';

const TEXTS = [
  'Bees fly up to 5 km. A colony holds 50,000 workers [laughs] in July.',
  'Smoke calms the bees. It hides their alarm scent.',
];
const sources = TEXTS.flatMap((text, index) => {
  const source = {
    itemId: `item-${index}`,
    title: 'Bees',
    ordinal: 0,
    language: 'en',
    text,
    spans: [{ from: 0, to: text.length, page: 7 }],
  };
  return [...linesOf([source]).values()];
});

function check(...deltas: string[]) {
  const checker = new CitationChecker(sources);
  const text = deltas.map((delta) => checker.push(delta)).join('');
  checker.finish();
  return { text, quotes: checker.citations.list.map(({ quote }) => quote), removed: checker.removed };
}

test.each([
  ['an exact quote', 'It calms them [2: "Smoke calms the bees"].'],
  ['another case and curly quotes', 'It calms them [2: “smoke calms the bees.”].'],
  ['the wrong source number', 'It calms them [1: "Smoke calms the bees"].'],
  ['an ellipsis', 'It calms them [2: "Smoke ... the bees"].'],
  ['no quote, but the words of the source', 'It calms them [2].'],
])('a citation with %s holds', (_, reply) => {
  expect(check(reply)).toEqual({ text: 'It calms them [1].', quotes: ['Smoke calms the bees.'], removed: 0 });
});

test.each([
  ['an invented quote', 'Bees love jazz [1: "bees love jazz music"].', 'Bees love jazz.'],
  ['a quote too short to prove anything', 'Bees love jazz [1: "Bees"].', 'Bees love jazz.'],
  ['a source that does not exist', 'Smoke calms bees [9].', 'Smoke calms bees.'],
  ['a source that says something else', 'Honey never spoils [1].', 'Honey never spoils.'],
  ['a figure that no source has', 'It holds 80,000 [1: "A colony holds 50,000 workers"].', 'It holds 80,000.'],
  ['no end', 'Smoke calms bees [2: "Smoke calms', 'Smoke calms bees'],
])('a citation with %s is removed', (_, reply, text) => {
  expect(check(reply)).toEqual({ text, quotes: [], removed: 1 });
});

test('brackets that are no citation stay', () => {
  expect(check('They fly [sic] far [').text).toBe('They fly [sic] far');
});

test('the result does not depend on how the reply is cut up', () => {
  const reply =
    'Up to 50000 [1: "50,000 workers [laughs] in July"] [sic]. Jazz [2: "no such words here"]. Smoke calms bees [2, 9].';
  const whole = check(reply);
  expect(whole).toMatchObject({ text: 'Up to 50000 [1] [sic]. Jazz. Smoke calms bees [2].', removed: 2 });
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(reply.length)), (points) => {
      const cuts = [0, ...points.sort((a, b) => a - b), reply.length];
      expect(check(...cuts.slice(1).map((to, index) => reply.slice(cuts[index], to)))).toEqual(whole);
    }),
    { seed: 1 },
  );
});
