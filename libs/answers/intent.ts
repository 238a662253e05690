// Tells a question that a few passages can answer from one that needs everything read.
import { wordsOf } from '../insights/words.js';
import { isTelling, LIST, type MentionsIntent, mentionsIntent } from './mentions-intent.js';

export type Role = 'guest' | 'host';

export type Intent =
  | { kind: 'question' }
  | { kind: 'summary' }
  | { kind: 'list'; subject: string }
  | { kind: 'speakers'; role: Role | undefined }
  | { kind: 'items'; subject: string }
  | MentionsIntent;

const SUMMARY =
  /\b(?:summari[sz]e|summary|sum up|tl;? ?dr|recap|overview|gist|(?:main|key) (?:points|takeaways|ideas|topics|themes)|takeaways|zusammenfass\w*|fasse|zusammen|resumen?|résume[rz]?|résumé)(?![\p{L}])|总结|總結|摘要|要約/giu;
const WHAT_IS_IT_ABOUT =
  /^what(?:['’]s| is| was| are) (?:it|this|that|these|the)(?: \w+)?(?: all)? about\W*$|^what (?:(?:topics|subjects|themes) )?(?:(?:do|does|did) (?:they|it|(?:this|the) \w+) (?:talk about|discuss|cover)|(?:is|was|are|were) (?:discussed|covered))(?: in (?:this|the) \w+)?\W*$/i;
const WHICH_MENTIONED =
  /^(?:what|which) ((?:\w+ )?\w+s) (?:(?:do|did) (?:they|he|she) (?:mention|name|bring up)|(?:are|were|get|got) mentioned)(?: in (?:this|the) \w+)?\W*$/i;
const WHO_SPEAKS =
  /^who(?:['’]s| is| was| are| were| did they)? (?:all )?(?:the |their |today['’]s )?(?:special )?(?:(guests?|interview(?:ees?)?|(?:being )?interviewed)|((?:co-?)?host(?:s|ed|ing)?|presenters?|interviewer)|speakers?|speak(?:s|ing)|talk(?:s|ing)|panell?ists|participants|(?=[io]n th))(?: ?(?:on|in|of|for))?(?: (?:this|the|that)(?: episode| show| podcast| recording| interview| meeting| call| panel)?| it| today| here)*\W*$/i;
const ITEM = '(?:episodes?|recordings?|documents?|items?|interviews?)';
const WHICH_ITEMS = new RegExp(
  String.raw`^(?:(?:in )?(?:which|what)|(?:is|are|was|were) there(?: an?| any)?|any|(?:find|show|list|give|recommend)(?: me)?(?: an?| all| every| some)?(?: the)?) ${ITEM} ` +
    String.raw`(?:(?:that|which|where|do|does|did|they|is|are|was|were) )*(?:(?:talk(?:s|ed)? )?about|on|(?:mention|discuss|cover)(?:s|es|ed|ing)?) (.+?)[.?!]*$`,
  'i',
);

function asksForSummary(question: string): boolean {
  if (WHAT_IS_IT_ABOUT.test(question)) return true;
  const rest = question.replace(SUMMARY, ' ');
  return (
    rest !== question &&
    wordsOf(rest).every(({ lower }) => !isTelling(lower) || /^(?:\d+|five|three|\P{sc=Latin}{1,2})$/u.test(lower))
  );
}

export function intentOf(question: string): Intent {
  if (asksForSummary(question)) return { kind: 'summary' };
  const who = WHO_SPEAKS.exec(question);
  if (who) return { kind: 'speakers', role: (who[1] && 'guest') || (who[2] && 'host') || undefined };
  const ofItems = WHICH_ITEMS.exec(question)?.[1];
  if (ofItems) return { kind: 'items', subject: ofItems };
  const subject = LIST.exec(question)?.[1] ?? WHICH_MENTIONED.exec(question)?.[1];
  return mentionsIntent(question) ?? (subject ? { kind: 'list', subject } : { kind: 'question' });
}
