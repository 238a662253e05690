import * as lists from 'stopword';
import { fold } from './fold.js';

/** Our own, because published English lists drop words that people search for, such as "go", "like" and "make". */
const ENGLISH = `a about above after again against all also am an and any are aren as at be because been before being
  below between both but by can could couldn d did didn do does doesn doing don down during each few for from further had
  hadn has hasn have haven having he her here hers herself him himself his how i if in into is isn it its itself just ll m
  many me more most much my myself no nor not of off on once only or other our ours ourselves out over own re s same she
  should shouldn so some such t than that the their theirs them themselves then there these they this those through to too
  under until up ve very was wasn we were weren what when where which while who whom whose why will with would wouldn you
  your yours yourself yourselves uh um hmm mm oh yeah`.split(/\s+/);

/** The published list has ordinary words too, such as "Jahr", "erste" and "Mann". */
const GERMAN = `aber alle als also am an auch auf aus bei bin bis bist da damit dann das dass dem den denn der deren des
  dessen die dies diese diesem diesen dieser dieses doch dort du durch ein eine einem einen einer eines er es für gab gibt
  hab habe haben hat hatte hatten hier ich ihm ihn ihr ihre ihrem ihren ihrer im in ist ja kann können man mich mir mit nach
  nicht noch nur ob oder ohne sehr sein seine seinem seinen seiner sich sie sind so über um und uns unter viele vom von vor
  wann war waren warum was weil welche welchem welchen welcher welches wem wen wenn wer werden wie wir wird wo wurde wurden
  zu zum zur`.split(/\s+/);

const LISTS: Record<string, readonly string[]> = {
  ar: lists.ara,
  bg: lists.bul,
  ca: lists.cat,
  cs: lists.ces,
  da: lists.dan,
  de: GERMAN,
  el: lists.ell,
  en: ENGLISH,
  es: lists.spa,
  fa: lists.fas,
  fi: lists.fin,
  fr: lists.fra,
  he: lists.heb,
  hi: lists.hin,
  hu: lists.hun,
  id: lists.ind,
  it: lists.ita,
  ja: lists.jpn,
  ko: lists.kor,
  nl: lists.nld,
  no: lists.nob,
  pl: lists.pol,
  pt: lists.por,
  ro: lists.ron,
  ru: lists.rus,
  sv: lists.swe,
  th: lists.tha,
  tr: lists.tur,
  uk: lists.ukr,
  zh: lists.zho,
};
const folded = new Map<string, Set<string>>();

/** Whether a folded word says little of a text's subject. */
export function isStopWord(word: string, language = 'en'): boolean {
  if (!folded.has(language)) folded.set(language, new Set(LISTS[language]?.map(fold)));
  return folded.get(language)!.has(word);
}
