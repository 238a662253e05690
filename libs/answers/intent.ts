// Tells a question that a few passages can answer from one that needs everything read.
import type { MentionType } from '../contracts/insights.js';
import { isFunctionWord, wordSet } from '../insights/english.js';
import { wordsOf } from '../insights/words.js';

export interface MentionsIntent {
  kind: 'mentions';
  /** Empty for every type. */
  types: MentionType[];
  recommended: boolean;
  /** What else the question says, such as a speaker's name or "about design", in lower case. */
  qualifiers: string[];
}

export type Role = 'guest' | 'host';

export type Intent =
  | { kind: 'question' }
  | { kind: 'summary' }
  | { kind: 'list'; subject: string }
  | { kind: 'speakers'; role: Role | undefined }
  | { kind: 'items'; subject: string }
  | MentionsIntent;

const TYPE_NOUNS: [RegExp, MentionType][] = [
  [/^(?:(?:web)?sites?|urls?|links?|domains?|webpages?|webseiten?|sitios?)$/, 'website'],
  [/^(?:(?:audio)?books?|novels?|bücher|libros?|livres?|livros?|libri)$/, 'book'],
  [/^(?:people|persons?|everyone|everybody|personen|personas|personnes|pessoas)$/, 'person'],
  [
    /^(?:products?|tools?|apps?|software|librar(?:y|ies)|frameworks?|gear|gadgets?|technologies|produkte|productos|outils)$/,
    'product',
  ],
  [/^(?:compan(?:y|ies)|organi[sz]ations?|brands?|firmen|empresas|entreprises)$/, 'organization'],
  [/^(?:places?|locations?)$/, 'place'],
];
const RECOMMENDS = /^(?:recommend\w*|picks|plugg?(?:ed)?|empf[aeio]\w+|recom[ie]+nd\w+|recommand\S+)$/;
const MENTIONS =
  /^(?:mention\S*|referenc\w+|cited?|named|brought|bring|discuss(?:ed)?|talk(?:ed)?|shared?|suggest(?:ed)?|c[ao]me|erwähn\w+|genannt\w*|mencion\w+|cités?)$/;
const EVERY = wordSet('list every all each enumerate liste alle todos todas tous toutes');
const FRAME = wordSet(`
  give show tell name names title called find want need make made complete full single whole entire episode episodes podcast recording
  interview conversation document documents article paper report book file text item items collection library transcript
  video talk meeting guest guests host hosts speaker speakers author things thing stuff web addresses address brief briefly
  use uses used using read short quick sentences paragraph bullet points ever welche wurden werden wird die der das den im in folge qué que se los las
  el la en fueron quels quelles sont les le dans ont été este esta ce cet cette diese dieses diesen dokument episodio épisode`);

const SUMMARY =
  /\b(?:summari[sz]e|summary|sum up|tl;? ?dr|recap|overview|gist|(?:main|key) (?:points|takeaways|ideas|topics|themes)|takeaways|zusammenfass\w*|fasse|zusammen|resumen?|résume[rz]?|résumé)(?![\p{L}])|总结|總結|摘要|要約/giu;
const WHAT_IS_IT_ABOUT =
  /^what(?:['’]s| is| was| are) (?:it|this|that|these|the)(?: \w+)?(?: all)? about\W*$|^what (?:(?:topics|subjects|themes) )?(?:(?:do|does|did) (?:they|it|(?:this|the) \w+) (?:talk about|discuss|cover)|(?:is|was|are|were) (?:discussed|covered))(?: in (?:this|the) \w+)?\W*$/i;
const LIST =
  /^(?:(?:please|can you|could you) )*(?:list|enumerate|(?:give|show|make|tell) (?:me )?(?:a (?:full |complete )?list of|all|every)|(?:name|find) (?:all|every)|what (?:are|were) all)(?: (?:me|all|of|every|each|the))* (.+?)[.?!]*$/i;

const RECALLS_ONE =
  /^what(?:['’]s| is| was) (?:the (?:name|title) of )?(?:the|that) (\w+) (?:that )?\w+ (?:mentioned|recommended|brought up)\b(?! about\W*$)/i;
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

function typeOf(word: string): MentionType | undefined {
  return TYPE_NOUNS.find(([pattern]) => pattern.test(word))?.[1];
}

function isTelling(word: string): boolean {
  return (
    !isFunctionWord(word) && !FRAME.has(word) && !EVERY.has(word) && !MENTIONS.test(word) && !RECOMMENDS.test(word)
  );
}

/** "Every book" and "which books" ask for books. "In this book" and "about the tools" do not. */
function typesAskedFor(words: readonly string[]): MentionType[] {
  const end = words.findIndex((word, index) => index > 1 && /^(?:about|in|from|on|for|with|during)$/.test(word));
  const types = words.slice(0, end < 0 ? undefined : end).flatMap((word, index) => {
    const isOneThing =
      /^(?:the|this|that|his|her|their|an?)$/.test(words[index - 1] ?? '') && !/(?:s|people|software|gear)$/.test(word);
    return isOneThing ? [] : (typeOf(word) ?? []);
  });
  const asksWho = words[0] === 'who' && words.some((word) => word.startsWith('mention'));
  return [...new Set<MentionType>(asksWho ? ['person'] : types)];
}

function mentionsIntent(question: string): MentionsIntent | undefined {
  if (/^(?:why|when|where|how(?! many)|who recommend\w*)\b/i.test(question)) return undefined;
  const words = wordsOf(question).map(({ lower }) => lower);
  const recalled = typeOf(RECALLS_ONE.exec(question)?.[1]?.toLowerCase() ?? '');
  const types = recalled ? [recalled] : typesAskedFor(words);
  const recommended = words.some((word) => RECOMMENDS.test(word));
  const qualifiers = words.filter((word) => isTelling(word) && !typeOf(word));
  const wantsAll = qualifiers.length === 0 || LIST.test(question) || words.some((word) => MENTIONS.test(word));
  return recommended || (types.length > 0 && wantsAll)
    ? { kind: 'mentions', types, recommended, qualifiers }
    : undefined;
}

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
