// What an item says besides its subject: greetings, adverts, references, and whatever its show repeats in every episode.
import type { Segment } from '../contracts/location.js';

const ADVERT_OPENS =
  /\b(?:brought to you by|(?:episode|show|podcast|segment|video) is (?:sponsored|supported|presented|powered) by|(?:word|message) from (?:our|today['’]s) sponsor|(?:thanks?|thank you) to our (?:sponsors?|partners?)|(?:today['’]s|this week['’]s|our (?:first|next)) sponsor|support for (?:this|the) (?:show|podcast|episode) comes from|bandwidth (?:for .{1,30} )?is provided by)/i;
const CALL_TO_ACTION =
  /\b(?:promo code|(?:offer|discount|coupon) code|use (?:the )?code|free trial|(?:percent|\d ?%) off|sign up (?:at|today|now)|(?:learn|find out) more at|get started (?:at|today|for free)|head (?:over )?to|(?:go to|visit) \S+(?:\.| dot )\w|terms apply)/i;
const ADVERT_CLOSES =
  /\b(?:back to (?:the|our) (?:show|episode|conversation|interview)|we['’]re back|welcome back|on with the show)\b/i;
/** A host-read advert lasts up to about a minute. */
const LONGEST_ADVERT_SENTENCES = 12;

const PLEASANTRY = new RegExp(
  [
    String.raw`^(?:\W*(?:well|so|and|alright|okay|oh),? )?\W*(?:hello|hi|hey|howdy|good (?:morning|afternoon|evening)|bye|goodbye|thanks|thank you|welcome)\b`,
    String.raw`\bwelcome (?:back|to (?:the|another|our|this|episode))\b|\b(?:thanks|thank you)(?: \w+){0,3} for (?:having|joining|coming|listening|tuning|being)\b`,
    String.raw`\b(?:great|good|glad|happy|nice|excited|pleasure) to (?:be here|be back|have you|talk|chat)\b|\bappreciate you(?:r time| \w* ?(?:being here|coming on|joining))\b|\bhow (?:are you|['’]s it going)\b`,
    String.raw`\b(?:i['’]m|i am) your host\b|\b(?:joining (?:me|us)|joined (?:today )?by)\b|\byou['’]re listening to\b`,
    String.raw`\bsee you (?:next|all|soon)\b|\b(?:until|till) next (?:time|week)\b|\bthat['’]s (?:all|it) for (?:today|this)\b`,
    String.raw`\b(?:subscribe (?:to|on|at|wherever)|leave (?:us )?a (?:review|rating)|rate (?:and|or) review|follow us on|show notes|we['’]ll be right back|(?:take a|after the) (?:quick |short )?break)\b`,
    String.raw`\ball rights reserved\b|^(?:©|copyright\b)`,
  ].join('|'),
  'i',
);

export function isPleasantry(sentence: string): boolean {
  return PLEASANTRY.test(sentence);
}

const BACK_MATTER =
  /^(?:[\d.]+ )?(?:references|citations|sources|bibliography|works cited|footnotes|further reading|external links|see also|acknowledge?ments|imprint|colophon|(?:un)?copyright(?: notice)?)$/i;

export function isBackMatter({ section = '' }: Segment): boolean {
  return BACK_MATTER.test(section);
}

/** Whether a passage, seen alone, holds a greeting or a sponsor's message. */
export function isAside(text: string): boolean {
  return PLEASANTRY.test(text) || ADVERT_OPENS.test(text);
}

/** The sentences in which sponsors are named: each that speaks of them, and the next. An address is cut to its name. */
export function sponsorsNamed(sentences: readonly Segment[]): string[] {
  const speaksOfThem = (text = ''): boolean =>
    ADVERT_OPENS.test(text) || /\b(?:our|today['’]s|two|three) sponsors?\b/i.test(text);
  return sentences.flatMap(({ text }, index) =>
    speaksOfThem(text) || speaksOfThem(sentences[index - 1]?.text) ? text.replace(/\.(?:com|io|org|net)\b/g, '') : [],
  );
}

/** The indexes of the sentences in adverts. One runs from its announcement to its last call to action. */
export function findAdverts(sentences: readonly Segment[]): Set<number> {
  const adverts = new Set<number>();
  for (const [first, { text }] of sentences.entries()) {
    if (!ADVERT_OPENS.test(text)) continue;
    const ahead = sentences.slice(first, first + LONGEST_ADVERT_SENTENCES);
    const closing = ahead.findIndex((sentence, offset) => offset > 0 && ADVERT_CLOSES.test(sentence.text));
    const length = closing > 0 ? closing : ahead.findLastIndex((sentence) => CALL_TO_ACTION.test(sentence.text));
    for (let offset = 0; offset <= Math.max(0, length); offset++) adverts.add(first + offset);
  }
  return adverts;
}

/** Long enough that two episodes seldom share such a run of words by chance. */
const SHINGLE_WORDS = 6;

function shingles(text: string): string[] {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.slice(SHINGLE_WORDS - 1).map((_, index) => words.slice(index, index + SHINGLE_WORDS).join(' '));
}

/**
 * The indexes of the sentences that other episodes also hold, nearly word for word. None if that is most of the item,
 * which is then a rerun or a revision, and the repeated part is its subject.
 */
export function findRepeats(sentences: readonly Segment[], otherTexts: readonly string[]): Set<number> {
  if (otherTexts.length === 0) return new Set();
  const elsewhere = new Set(otherTexts.flatMap(shingles));
  const repeats = sentences.flatMap(({ text }, index) => {
    const own = shingles(text);
    return own.filter((shingle) => elsewhere.has(shingle)).length * 2 > own.length ? [index] : [];
  });
  return new Set(repeats.length > 0.7 * sentences.length ? [] : repeats);
}
