import { sharedBy } from '#libs/insights/shared-topics';

const item = (counts) => {
  const terms = Object.entries(counts).map(([label, count]) => [label.toLowerCase(), count, label]);
  return { profile: { terms, names: [] }, weights: { terms: terms.map(([, count]) => count), names: [] } };
};

test('a first name, an empty word and a name in passing are no shared subjects', () => {
  const both = item({ Peter: 9, regards: 8, 'raised beds': 6, compost: 5, Dripwell: 4, Lisbon: 2 });
  expect(sharedBy(both, both).topics).toEqual(['raised beds', 'compost', 'Dripwell']);
});
