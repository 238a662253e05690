import { trimRange, type Range } from './range.js';

/** Abbreviations that lead into what follows, so that a capital after them starts no sentence. */
const LEADING_ABBREVIATIONS = new Set(
  `mr mrs ms mx dr prof st mt ft rev hon gen col capt lt sgt sen rep gov pres messrs vs cf viz approx ca
   hr fr frau bzw vgl ggf evtl inkl sog sr sra srta dra ud mme mlle sig dott ул им проф см стр`.split(/\s+/),
);
/** Abbreviations that are also words or may end a sentence: a number or a small letter after them shows which. */
const OTHER_ABBREVIATIONS = new Set(
  `no nos nr vol vols fig figs eq eqs ref refs p pp ch chap sec art ed eds al etc inc ltd co corp jr dept univ est
   jan feb mar apr jun jul aug sep sept oct nov dec min max avg resp spp sp usw abs bd гг др тыс млн руб`.split(/\s+/),
);
const GERMAN_AFTER_ORDINAL = /^(?:Jahrhundert|Januar\b|Februar\b|März|Mai\b|Juni\b|Juli\b|Oktober|Dezember)/;

/** Thai has no full stop and puts spaces between clauses as well as sentences, so short clauses are kept together. */
const MIN_THAI_SENTENCE = 80;
const CONTEXT = 24;

const CANDIDATE = new RegExp(
  [
    String.raw`(?<line>[\n\r\u2028\u2029])`,
    String.raw`(?<unspaced>[。！？｡။។።]+[」』）】》”’"')]*)`,
    String.raw`(?<stop>[.!?…؟۔।॥։]+)(?<closers>(?:["'”’“»«)\]]| »|\[\d{1,3}\])*)`,
    String.raw`(?<thai>(?<=[\p{sc=Thai}\p{sc=Lao}]) (?=[ก-ฮเ-ไກ-ຮເ-ໄ]))`,
  ].join('|'),
  'gu',
);
const CONTINUES_GRAPHEME = /^[\p{M}\p{Grapheme_Extend}\p{Emoji_Modifier}\u200d\u0e33\u0eb3]/u;

/**
 * The sentences of a text, in order and without the white space between them. A line break always ends one.
 * Intl.Segmenter is not used: it knows no abbreviations, and takes quadratic time on long strings in Node 20.
 */
export function splitSentences(text: string): Range[] {
  const sentences: Range[] = [];
  let from = 0;
  const closeAt = (to: number): void => {
    const sentence = trimRange(text, { from, to });
    if (sentence.from < sentence.to) sentences.push(sentence);
    from = to;
  };
  for (const candidate of text.matchAll(CANDIDATE)) {
    if (endsSentence(text, from, candidate)) closeAt(candidate.index + candidate[0].length);
  }
  closeAt(text.length);
  return sentences;
}

function endsSentence(text: string, sentenceStart: number, candidate: RegExpExecArray): boolean {
  const { line, unspaced, thai, stop, closers } = candidate.groups!;
  if (line) return true;
  if (thai) return candidate.index - sentenceStart >= MIN_THAI_SENTENCE;

  const end = candidate.index + candidate[0].length;
  const following = text.slice(end, end + CONTEXT);
  const after = following.trimStart();
  if (CONTINUES_GRAPHEME.test(after)) return false;
  if (unspaced) return true;
  if (after === following || /^[,;:.]/.test(after)) return false;

  const before = text.slice(Math.max(sentenceStart, candidate.index - CONTEXT), candidate.index);
  if (stop === '.' && !closers) return fullStopEndsSentence(before, after);
  const trailsOffOrIsQuoted = Boolean(closers) || /[.…]$/.test(stop!);
  return !(trailsOffOrIsQuoted && /^\p{Ll}/u.test(after));
}

function fullStopEndsSentence(before: string, after: string): boolean {
  const word = /[\p{L}\p{M}\p{N}.'’]*$/u.exec(before)![0];
  if (LEADING_ABBREVIATIONS.has(word.toLowerCase())) return false;
  if (OTHER_ABBREVIATIONS.has(word.toLowerCase())) return !/^[\p{Ll}\p{N}(]/u.test(after);

  const isInitial = /^\p{Lu}$/u.test(word) && word !== 'I';
  const isDotted = /^(?:\p{L}{1,2}\.)+\p{L}$/u.test(word);
  if (isInitial || isDotted) return /^(?:The|This|That|These|It|He|She|They|We|But|And|So|However),? /.test(after);

  if (/^\d{1,2}$/.test(word)) {
    const numbersAListEntry = before.trim() === word;
    if (numbersAListEntry || GERMAN_AFTER_ORDINAL.test(after)) return false;
  }
  // Some transcripts have no capitals at all, so only a very short word is taken for an unknown abbreviation.
  const mayBeAbbreviation = /^\p{L}$/u.test(word) || (/^[\p{L}\p{N}]{2,3}$/u.test(word) && /^\p{Ll}/u.test(after));
  return !mayBeAbbreviation || word === 'I';
}
