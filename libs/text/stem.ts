import snowball from 'snowball-stemmers';

const LATIN_ALGORITHMS: Record<string, string> = {
  ca: 'catalan',
  cs: 'czech',
  da: 'danish',
  de: 'german',
  en: 'english',
  es: 'spanish',
  eu: 'basque',
  fi: 'finnish',
  fr: 'french',
  ga: 'irish',
  hu: 'hungarian',
  it: 'italian',
  nb: 'norwegian',
  nl: 'dutch',
  nn: 'norwegian',
  no: 'norwegian',
  pt: 'portuguese',
  ro: 'romanian',
  sl: 'slovene',
  sv: 'swedish',
  tr: 'turkish',
};
const ALGORITHMS_BY_SCRIPT: [RegExp, string][] = [
  [/^\p{sc=Cyrillic}+$/u, 'russian'],
  [/^\p{sc=Arabic}+$/u, 'arabic'],
  [/^\p{sc=Armenian}+$/u, 'armenian'],
  [/^\p{sc=Tamil}+$/u, 'tamil'],
];

/** Words are folded first so that `nacion` finds `nación`, but some stemmers know these endings only with accents. */
const ACCENTED_ENDINGS: Record<string, [RegExp, string][]> = {
  spanish: [[/cion$/, 'ción']],
  portuguese: [
    [/cao$/, 'ção'],
    [/coes$/, 'ções'],
  ],
  french: [
    [/ee(s?)$/, 'ée$1'],
    [/iere(s?)$/, 'ière$1'],
  ],
  italian: [[/ita$/, 'ità']],
};
/** The Arabic stemmer leaves the article on when "and" or "so" comes before it. */
const ARABIC_CONJUNCTION = /^[وف](?=(?:ال|بال|لل).{3})/;

/** Stemming takes some twenty times as long as finding a word, and most words recur. */
const MAX_REMEMBERED = 50_000;
const stemmers = new Map<string, (word: string) => string>();

/**
 * The stem of a folded word. The language matters for words in Latin letters only, and English is taken where it has no
 * stemmer, since foreign words in any text are mostly English. Other scripts each have one stemmer.
 */
export function stem(word: string, language = 'en'): string {
  const algorithm = /^[a-z]+$/.test(word)
    ? (LATIN_ALGORITHMS[language] ?? 'english')
    : ALGORITHMS_BY_SCRIPT.find(([script]) => script.test(word))?.[1];
  if (!algorithm || word.length <= 2) return word;
  if (!stemmers.has(algorithm)) stemmers.set(algorithm, createStemmer(algorithm));
  return stemmers.get(algorithm)!(word);
}

function createStemmer(algorithm: string): (word: string) => string {
  const stemmer = snowball.newStemmer(algorithm);
  const endings = ACCENTED_ENDINGS[algorithm] ?? [];
  const remembered = new Map<string, string>();
  return (word) => {
    let result = remembered.get(word);
    if (result === undefined) {
      const accented = endings.reduce((text, [plain, withAccent]) => text.replace(plain, withAccent), word);
      result = stemmer.stem(accented.replace(ARABIC_CONJUNCTION, '')) || word;
      if (remembered.size >= MAX_REMEMBERED) remembered.clear();
      remembered.set(word, result);
    }
    return result;
  };
}
