import { splitSentences } from '#libs/text/sentences';

const sentencesOf = (text: string) => splitSentences(text).map(({ from, to }) => text.slice(from, to));

describe('splitSentences', () => {
  it.each([
    ['titles and initials', ['Dr. Okafor met J. R. Hale in St. Louis.', 'They talked.']],
    [
      'dotted abbreviations',
      ['The U.S. Navy came at 5 p.m. on Monday, e.g. by boat.', 'It left the U.S.', 'We stayed.'],
    ],
    ['references', ['See Fig. 3 and Lee et al. (2019) on E. coli.', 'The answer is no.', 'Really.']],
    ['numbers and addresses', ['Version 3.14 is at example.com now.', 'It costs 20.', 'Good.']],
    ['quotations', ['"Is it far?" she asked.', 'He said "No."', 'Then he left!']],
    ['a pause in speech', ['I thought... maybe not.', "It isn't.", 'So do I.', 'Fine.']],
    ['a numbered entry', ['1. Boil the water.', '2. Wait.']],
    ['footnote marks', ['It fell in 1453.[12]', 'Trade moved west.']],
    ['no capitals', ['we started early.', 'nobody came.']],
    ['German ordinals', ['Am 3. Oktober kam z. B. Prof. Roth.', 'Es regnete.']],
    ['Hindi and Arabic stops', ['यह घर है।', 'هل هذا بيت؟', 'نعم.']],
  ])('handles %s', (_quirk, sentences) => {
    expect(sentencesOf(sentences.join(' '))).toEqual(sentences);
  });

  it('splits Chinese and Japanese without spaces', () => {
    const sentences = ['今天下雨。', '他问：“你去吗？”', '行きません！'];
    expect(sentencesOf(sentences.join(''))).toEqual(sentences);
  });

  it('splits Thai at spaces, keeping short clauses together', () => {
    const sentence = `วันนี้ ${'ฝนตกหนักมากในกรุงเทพ'.repeat(4)}`;
    expect(sentencesOf(`${sentence} ${sentence}`)).toEqual([sentence, sentence]);
  });

  it('ends a sentence at a line break and skips blank lines', () => {
    expect(sentencesOf(' Heading\r\n\r\nbody text \n')).toEqual(['Heading', 'body text']);
  });
});
