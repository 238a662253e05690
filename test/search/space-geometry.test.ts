import { shortlistBySigns, toSignCodes, toSignWords } from '#libs/search/sign-codes';
import { centred, closenessOf, meanOf } from '#libs/search/space-geometry';
import { openLocalModels } from '../support/local-models';

const TEXTS = [
  'Open the hive on a warm afternoon and lift out each frame.',
  'Knead the dough and let it rise beside the oven.',
  'The court ruled that the tariff was unlawful.',
  'Yeah, so we rewrote the whole compiler over a weekend, which was kind of wild.',
  'Insulin resistance was measured in forty patients after twelve weeks.',
  'The striker scored twice in the second half.',
];

const dot = (a: Float32Array, b: Float32Array) => a.reduce((sum, value, at) => sum + value * b[at]!, 0);
const average = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

const models = openLocalModels();
let space: string;
let vectors: Float32Array[];
let query: Float32Array;
beforeAll(async () => {
  const embedder = await models.embedder();
  space = embedder.space;
  vectors = await embedder.embed(TEXTS, { purpose: 'passage' });
  [query] = await embedder.embed(['How long should bread dough rise?'], { purpose: 'query' });
});
afterAll(() => models.close());

describe("the default embedder's vectors", () => {
  it('use all the bits of their sign codes, so unrelated texts agree on about half', () => {
    const signs = vectors.map((vector) => centred(space, vector).map(Math.sign));
    const agreement = signs.flatMap((one, row) => signs.slice(0, row).map((other) => dot(one, other) / one.length));
    expect(Math.abs(average(agreement))).toBeLessThan(0.2);

    const codes = toSignWords(toSignCodes(signs), query.length);
    expect(shortlistBySigns(centred(space, query), [1], new Map([[1, codes]]), 1)).toMatchObject([{ ordinal: 1 }]);
  });

  it('are close to a question that they answer, and near zero otherwise', () => {
    const closeness = vectors.map((vector) => closenessOf(space, dot(query, vector)));
    expect(closeness[1]).toBeGreaterThan(0.4);
    expect(Math.abs(average(closeness.toSpliced(1, 1)))).toBeLessThan(0.15);
  });

  it('do not come nearer to an unrelated question by being averaged', () => {
    const others = vectors.toSpliced(1, 1);
    expect(dot(query, meanOf(space, others))).toBeLessThan(average(others.map((each) => dot(query, each))) + 0.01);
  });
});
