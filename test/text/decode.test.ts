import fc from 'fast-check';
import iconv from 'iconv-lite';
import { cleanText } from '#libs/text/clean';
import { decodeText } from '#libs/text/decode';
import { normaliseSegments, normaliseText } from '#libs/text/normalise';

const JAPANESE = '今日は東京の図書館で、古い地図について話を聞きました。';
const CHINESE = '我们今天在图书馆里讨论了这个城市的历史和文化。';
const RUSSIAN = 'Сегодня мы говорили о старых картах и о том, как их хранят в библиотеке.';
const GERMAN = 'Die Größe der Küche überrascht – „schön“, sagt sie, für 5 €.';

describe('decodeText', () => {
  it.each([
    ['windows-1252', GERMAN],
    ['windows-1252', 'café'],
    ['windows-1252', 'It’s “done” — naïve résumé, São Paulo, Zürich'],
    ['windows-1252', 'title;file\nEl niño;año.mp3'],
    ['windows-1252', 'ÉTÉ À PARIS, très tôt le matin, où ça ?'],
    ['windows-1250', 'Dzień dobry, dzisiaj mówimy o książkach, które leżą na półce.'],
    ['windows-1250', 'Příliš mnoho lidí čte večer noviny, řekl učitel.'],
    ['windows-1254', 'Bugün kütüphanede eski haritaları konuştuk, değil mi?'],
    ['windows-1251', RUSSIAN],
    ['koi8-r', RUSSIAN],
    ['windows-1253', 'Σήμερα μιλήσαμε για τους παλιούς χάρτες της βιβλιοθήκης και την ιστορία τους.'],
    ['shift_jis', JAPANESE],
    ['shift_jis', 'title,file\n東京の朝,a.mp3'],
    ['euc-jp', JAPANESE],
    ['gbk', CHINESE],
    ['gbk', 'Tórshavn,12,图书馆的历史'],
    ['macintosh', 'Die Größe der Küche, très élégant'],
    ['cp850', 'Die Größe der Küche überrascht'],
    ['big5', '我們今天在圖書館裡討論了這個城市的歷史和文化。'],
    ['euc-kr', '오늘 우리는 도서관에서 오래된 지도에 대해 이야기를 했습니다.'],
    ['utf-16le', GERMAN],
    ['utf-16be', GERMAN],
  ])('recognises unlabelled %s: %s', (encoding, text) => {
    expect(decodeText(iconv.encode(text, encoding))).toBe(text);
  });

  it.each(['utf-8', 'utf-16le', 'utf-16be', 'utf-32le'])('follows and drops a %s byte-order mark', (encoding) => {
    expect(decodeText(iconv.encode(JAPANESE, encoding, { addBOM: true }))).toBe(JAPANESE);
  });

  it('believes the bytes before a wrong label', () => {
    expect(decodeText(Buffer.from(GERMAN), { declared: 'ISO-8859-1' })).toBe(GERMAN);
    expect(decodeText(iconv.encode(GERMAN, 'windows-1252'), { declared: 'UTF-8' })).toBe(GERMAN);
  });

  it('reads the label ISO-8859-1 as Windows-1252, as browsers do', () => {
    expect(decodeText(Buffer.from([0x80, 0x35]), { declared: 'ISO-8859-1' })).toBe('€5');
  });

  it('mends UTF-8 that holds a pasted Windows-1252 quote', () => {
    const bytes = Buffer.concat([Buffer.from(`${GERMAN} It`), Buffer.from([0x92]), Buffer.from('s')]);
    expect(decodeText(bytes)).toBe(`${GERMAN} It’s`);
  });

  it('names the candidates when a text is too short to tell, unless it is labelled', () => {
    const bytes = iconv.encode('北京', 'gbk');
    const failure = { code: 'unknown_encoding', message: expect.stringMatching(/gb18030.*Save it as UTF-8/) };
    expect(() => decodeText(bytes)).toThrow(expect.objectContaining(failure));
    expect(decodeText(bytes, { declared: 'GB2312' })).toBe('北京');
  });
});

describe('cleanText', () => {
  it('drops NUL and lone surrogates, and keeps the text around them', () => {
    expect(cleanText('a\0b\ud83dc\r\nd\te\u0301 😀')).toBe('abc\nd\té 😀');
  });

  it('gives well-formed text that a second cleaning leaves alone', () => {
    const anyUnit = fc.integer({ min: 0, max: 0xffff }).map((unit) => String.fromCharCode(unit));
    const property = fc.property(fc.string({ unit: anyUnit }), (text) => {
      const cleaned = cleanText(text);
      return cleaned.isWellFormed() && !cleaned.includes('\0') && cleanText(cleaned) === cleaned;
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('normalising', () => {
  it('spells out ligatures and drops soft hyphens, but keeps joiners', () => {
    expect(normaliseText(' o\ufb03ce\u00a0 co\u00adoperate 👩‍🚀 \n\n x² ')).toBe('office cooperate 👩‍🚀\nx²');
  });

  it('drops empty segments, and lets times only rise', () => {
    const segments = [
      { text: 'a', start: 5, end: 6, speaker: ' Ana\n' },
      { text: ' \0 ', start: 9 },
      { text: 'b', start: 4, end: 3 },
    ];
    expect(normaliseSegments(segments)).toEqual([
      { text: 'a', start: 5, end: 6, speaker: 'Ana' },
      { text: 'b', start: 5, end: 5 },
    ]);
  });
});
