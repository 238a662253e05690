import { rankSimilar } from '#libs/insights/similarity';

const item = (id, counts, vector) => ({
  id,
  vector,
  profile: { terms: Object.entries(counts).map(([word, count]) => [word, count, word]), names: [] },
});

test('one word in common does not make two items alike', () => {
  const liked = item('hives', { notices: 9, honey: 9, swarm: 9 }, [1, 0]);
  const others = [item('law', { notices: 9, tariff: 9 }, [0, 1]), item('bees', { honey: 5, swarm: 5 }, [0, 1])];
  expect(rankSimilar([liked], others, 3).map(({ id }) => id)).toEqual(['bees']);
});

test('a word that one of two items only touches on is not among their topics', () => {
  const liked = item('hives', { journey: 9, honey: 9, swarm: 9 });
  const [{ sharedTopics }] = rankSimilar([liked], [item('bees', { journey: 1, honey: 5, swarm: 5 })], 3);
  expect(sharedTopics).toEqual(['honey', 'swarm']);
});

test('vectors of two spaces are never compared', () => {
  const inSpace = (id, space) => ({ ...item(id, { [id]: 9 }, [1, 0]), space });
  const others = [inSpace('same', 'one'), inSpace('other', 'two')];
  expect(rankSimilar([inSpace('liked', 'one')], others, 3).map(({ id }) => id)).toEqual(['same']);
});
