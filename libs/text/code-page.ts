import { analyse } from 'chardet';
import iconv from 'iconv-lite';

const SAMPLE_BYTES = 32_768;

const PUNCTUATION = '\u00a0\u00ad€£¥§©®™°±·•…–—‘’‚“”„«»‹›×÷½¼¾²³µ´†№';
const WESTERN = [
  'àâæçéèêëîïôœùûüÿ',
  'äöüßéè',
  'áéíñóúü¿¡ºªç',
  'áâãàçéêíóôõúüºª',
  'àèéìíòóùúïç',
  'åäöæøéü',
  'áðéíóúýþæö',
];
/** What each code page is used to write. Text read with the wrong one comes out as other, rarer characters. */
const ALPHABETS: Record<string, string[]> = {
  'windows-1252': WESTERN,
  cp850: WESTERN,
  macintosh: WESTERN,
  'windows-1250': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýžäľĺôŕ', 'áéíóöőúüű', 'ăâîşţ', 'čćđšž'],
  'iso-8859-2': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýžäľĺôŕ', 'čćđšž'],
  'windows-1254': ['çğıİöşüâîû'],
};
const SCRIPTS: Record<string, RegExp> = {
  'windows-1251': /[а-яёіїєґў]/iu,
  cp866: /[а-яё]/iu,
  'koi8-r': /[а-яё]/iu,
  'iso-8859-5': /[а-яё]/iu,
  'windows-1253': /\p{Script=Greek}/u,
  'iso-8859-7': /\p{Script=Greek}/u,
  'windows-1255': /\p{Script=Hebrew}/u,
  'windows-1256': /\p{Script_Extensions=Arabic}/u,
  'windows-874': /\p{Script=Thai}/u,
};
/** The two-byte codes of each standard's punctuation and of its first level, the characters in everyday use. */
const EVERYDAY_CODES: Record<string, [number, number][]> = {
  shift_jis: [
    [0x8140, 0x8396],
    [0x889f, 0x9872],
  ],
  gb18030: [
    [0xa1a1, 0xa3fe],
    [0xa8a1, 0xa8ba],
    [0xb0a1, 0xd7f9],
  ],
  big5: [
    [0xa140, 0xa2ce],
    [0xa440, 0xc67e],
  ],
  'euc-jp': [
    [0xa1a1, 0xa5f6],
    [0xb0a1, 0xcfd3],
  ],
  'euc-kr': [
    [0xa1a1, 0xa3fe],
    [0xb0a1, 0xc8fe],
  ],
};
const ENCODINGS = Object.keys({ ...ALPHABETS, ...SCRIPTS, ...EVERYDAY_CODES });
const DETECTOR_NAMES: Record<string, string> = {
  'iso-8859-1': 'windows-1252',
  'iso-8859-9': 'windows-1254',
  'iso-8859-8': 'windows-1255',
};

/** The least share of a reading's non-ASCII characters that must look like writing. */
const PLAUSIBLE = 0.85;
/** Readings whose shares are this close are told apart by the detector's letter statistics. */
const CLOSE = 0.04;
const CONFIDENCE_LEAD = 10;

const NON_ASCII = /\P{ASCII}/gu;
const WORD_OR_SIGN = /[\p{L}\p{M}]+|\P{ASCII}/gu;

function share(text: string, isPlausible: (character: string, word: string) => boolean): number {
  let [plausible, total] = [0, 0];
  for (const { 0: word, index } of text.matchAll(WORD_OR_SIGN)) {
    const isInsideWord = /^\p{L}\P{L}\p{L}$/u.test(text.slice(index - 1, index + word.length + 1));
    const hasStrayCapital = /\p{Ll}\p{Lu}/u.test(word.replace(/[a-z](?=[A-Z])/g, '$& '));
    for (const character of word.match(NON_ASCII) ?? []) {
      total += 1;
      if (PUNCTUATION.includes(character))
        plausible += Number(!isInsideWord || /[’‘´–—…·\u00a0\u00ad]/.test(character));
      else plausible += Number(!hasStrayCapital && isPlausible(character, word));
    }
  }
  return plausible / Math.max(total, 1);
}

function latinShare(text: string, alphabets: string[]): number {
  const within = (alphabet: string): number =>
    share(text, (character, word) => {
      const isKnown = alphabet.includes(character) || alphabet.includes(character.toLowerCase());
      return isKnown && (word.length <= 2 || /[a-z]/i.test(word)) && !/\P{ASCII}{5}/u.test(word);
    });
  const oneLanguage = Math.max(...alphabets.map(within));
  // English borrows names from all over western Europe, and is by far the commonest text in these code pages.
  return alphabets === WESTERN ? Math.max(oneLanguage, within(alphabets.join('')) * 0.95) : oneLanguage;
}

function everydayShare(text: string, encoding: string, ranges: [number, number][]): number {
  const characters = text.match(NON_ASCII) ?? [];
  const everyday = characters.filter((character) => {
    const code = iconv.encode(character, encoding);
    if (code.length !== 2 || (encoding === 'gb18030' && code.readUInt8(1) < 0xa1)) return false;
    return ranges.some(([first, last]) => code.readUInt16BE() >= first && code.readUInt16BE() <= last);
  });
  // An accented letter and its neighbour can pass for one ideograph, but it then sits alone against Latin letters.
  const alone = text.match(/(?<=[a-z])\p{Lo}(?!\P{ASCII})|(?<!\P{ASCII})\p{Lo}(?=[a-z])/giu) ?? [];
  return (everyday.length - alone.length) / Math.max(characters.length, 1);
}

function plausibility(sample: Buffer, encoding: string): number {
  const text = iconv.decode(sample, encoding).replace(/\ufffd$/, '');
  if (/[\ufffd\u0080-\u009f]/.test(text)) return 0;
  const [alphabets, ranges] = [ALPHABETS[encoding], EVERYDAY_CODES[encoding]];
  if (alphabets) return latinShare(text, alphabets);
  if (ranges) return everydayShare(text, encoding, ranges);
  return share(text, (character, word) => Boolean(SCRIPTS[encoding]?.test(character)) && !/[a-z]/i.test(word));
}

/** The lines that hold anything but ASCII: markup and numbers around them would only blunt the statistics. */
function sampleOf(bytes: Buffer): Buffer {
  const telling: string[] = [];
  let length = 0;
  for (const line of bytes.toString('latin1').split(/[\r\n]+/)) {
    const first = line.search(/[\x80-\xff]/);
    if (first < 0) continue;
    const part = line.slice(Math.max(0, first - 200));
    telling.push(part);
    length += part.length;
    if (length >= SAMPLE_BYTES) break;
  }
  return Buffer.from(telling.join('\n').slice(0, SAMPLE_BYTES), 'latin1');
}

function confidences(sample: Buffer): Map<string, number> {
  const found = new Map<string, number>();
  for (const { name, confidence } of analyse(sample).toReversed()) {
    found.set(DETECTOR_NAMES[name.toLowerCase()] ?? name.toLowerCase(), confidence);
  }
  return found;
}

/**
 * The legacy encodings that the bytes could be in: one when it is clear, several when it is not, none for noise.
 * chardet alone needs a paragraph or so and always names a winner, so each reading is first checked for sense.
 */
export function guessCodePage(bytes: Buffer, among = ENCODINGS): string[] {
  const sample = sampleOf(bytes);
  const confidence = confidences(sample);
  const readings = among.map((encoding) => ({
    encoding,
    text: iconv.decode(sample, encoding),
    share: plausibility(sample, encoding),
    confidence: confidence.get(encoding) ?? 0,
  }));
  const bar = Math.max(PLAUSIBLE, ...readings.map((reading) => reading.share - CLOSE));
  const plausible = readings.filter((reading) => reading.share >= bar);
  const distinct = plausible.filter((reading) => plausible.find(({ text }) => text === reading.text) === reading);
  const best = Math.max(...distinct.map((reading) => reading.confidence));
  const likely = distinct.filter((reading) => reading.confidence > best - CONFIDENCE_LEAD);
  const names = likely.map((reading) => reading.encoding);
  return names.includes('windows-1252') ? ['windows-1252'] : names;
}
