import { replyTo } from '#libs/answers/replies';
import { linesOf } from '#libs/answers/source';
import { chunk } from '#libs/text/chunk';

const NEXT = 'We will put that on the notice board.';

test.each([
  ['Woodstack.org.', 'Woodstack.org.'],
  ['Since 1952.', 'Since 1952.'],
  ['Sure.', NEXT],
  ['Mm-hm.', NEXT],
  ['[laughs]', NEXT],
])('after a question, "%s" makes the reply "%s"', (said, reply) => {
  const turns = [
    { speaker: 'Ann', text: 'Where can people find it?' },
    { speaker: 'Bob', text: said },
    { speaker: 'Cy', text: NEXT },
  ];
  const [passage] = chunk(turns, { maxTokens: 254, countTokens: (text) => text.length / 4 });
  const [[question]] = linesOf([{ ...passage, itemId: 'a', title: 'A', ordinal: 0, language: 'en' }]).values();
  expect(replyTo(question).text).toBe(reply);
});
