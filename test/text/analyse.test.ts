import { analyse } from '#libs/text/analyse';
import { detectLanguage } from '#libs/text/language';

const words = (text: string) => analyse(text).map(({ word }) => word);
const terms = (text: string, language: string) => analyse(text, language).map(({ term }) => term);

describe('analyse', () => {
  it('keeps technical terms and numbers whole', () => {
    expect(words('C++, C# and Node.js: 3.14 or 1,000.')).toEqual(['c++', 'c#', 'and', 'node.js', '3.14', 'or', '1000']);
  });

  it.each([
    ['Café', 'cafe'],
    ['cafe\u0301', 'cafe'],
    ['Straße', 'STRASSE'],
    ['ﬁnal', 'final'],
    ['ＡＢＣ', 'abc'],
    ['İstanbul', 'istanbul'],
    ['ёлка', 'елка'],
    ['مُحَمَّد', 'محمد'],
    ['١٩٨٤', '1984'],
  ])('folds %s to %s', (written, typed) => {
    expect(words(written)).toEqual(words(typed));
  });

  it('keeps marks that make another letter', () => {
    expect(new Set(words('мой мои がき かき ไม่ ไม้')).size).toBeGreaterThanOrEqual(6);
  });

  it.each([
    ['en', 'running', 'runs'],
    ['de', 'Häusern', 'Haus'],
    ['es', 'informaciones', 'informacion'],
    ['pt', 'informações', 'informação'],
    ['fr', 'chantées', 'chanter'],
    ['ru', 'книгами', 'книга'],
    ['ar', 'والجوائز', 'الجوائز'],
  ])('gives forms of a word one term in %s', (language, one, other) => {
    expect(terms(one, language)).toEqual(terms(other, language));
  });

  it('finds words in scripts without spaces', () => {
    expect(words('明日は東京でiPhoneを買う')).toEqual(expect.arrayContaining(['東京', 'iphone']));
    expect(words('ฉันชอบกินข้าว')).toEqual(['ฉัน', 'ชอบ', 'กิน', 'ข้าว']);
  });

  it('gives offsets into the text as written, and marks stop words', () => {
    const text = '😀 The ﬁrst cafe\u0301';
    expect(analyse(text).map(({ from, to, stop }) => [text.slice(from, to), stop])).toEqual([
      ['The', true],
      ['ﬁrst', false],
      ['cafe\u0301', false],
    ]);
  });
});

describe('detectLanguage', () => {
  const german = 'Am Morgen fuhren wir mit dem Zug in die Stadt und besuchten das Museum. ';

  it.each([
    ['de', german],
    ['en', 'In the morning we took the train to town and visited the museum.'],
    ['ja', '朝、電車で町へ行って博物館を訪ねました。'],
    [
      'zh',
      '我们用 Kubernetes Operator 和 PostgreSQL Streaming Replication 部署了新的服务，还用 Grafana Dashboard 来监控它们的状态。',
    ],
    ['en', 'The sign at the station said 東京, which we could not read.'],
    [undefined, 'hello'],
    [undefined, '12 345 6789 0 12 345 6789 0'],
  ])('gives %s for "%s"', (language, text) => {
    expect(detectLanguage(text)).toBe(language);
  });

  it('is not misled by a foreign opening', () => {
    expect(detectLanguage('This abstract is written in English. '.repeat(30) + german.repeat(100))).toBe('de');
  });
});
