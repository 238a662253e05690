// Recognises a request for what an item mentions, recommends, praises or criticises.
import type { MentionType, Opinion } from '../contracts/insights.js';
import { isFunctionWord, wordSet } from '../insights/english.js';
import { wordsOf } from '../insights/words.js';

export interface MentionsIntent {
  kind: 'mentions';
  /** Empty for every type. */
  types: MentionType[];
  recommended: boolean;
  stance?: Opinion['stance'];
  /** What else the question says, such as a speaker's name or "about design", in lower case. */
  qualifiers: string[];
}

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

export const LIST =
  /^(?:(?:please|can you|could you) )*(?:list|enumerate|(?:give|show|make|tell) (?:me )?(?:a (?:full |complete )?list of|all|every)|(?:name|find) (?:all|every)|what (?:are|were) all)(?: (?:me|all|of|every|each|the))* (.+?)[.?!]*$/i;

const RECALLS_ONE =
  /^what(?:['’]s| is| was) (?:the (?:name|title) of )?(?:the|that) (\w+) (?:that )?\w+ (?:mentioned|recommended|brought up)\b(?! about\W*$)/i;

function typeOf(word: string): MentionType | undefined {
  return TYPE_NOUNS.find(([pattern]) => pattern.test(word))?.[1];
}

function isPlural(noun: string): boolean {
  return /(?:s|people|software|gear|every(?:one|body)|bücher|libri|personen|webseiten|produkte|firmen)$/.test(noun);
}

export function isTelling(word: string): boolean {
  return (
    !isFunctionWord(word) && !FRAME.has(word) && !EVERY.has(word) && !MENTIONS.test(word) && !RECOMMENDS.test(word)
  );
}

/** "Every book" and "which books" ask for books. "In this book" and "about the tools" do not. */
function typesAskedFor(words: readonly string[]): MentionType[] {
  const end = words.findIndex((word, index) => index > 1 && /^(?:about|in|from|on|for|with|during)$/.test(word));
  const types = words.slice(0, end < 0 ? undefined : end).flatMap((word, index) => {
    const isOneThing = /^(?:the|this|that|his|her|their|an?)$/.test(words[index - 1] ?? '') && !isPlural(word);
    return isOneThing ? [] : (typeOf(word) ?? []);
  });
  const asksWho = words[0] === 'who' && words.some((word) => word.startsWith('mention'));
  return [...new Set<MentionType>(asksWho ? ['person'] : types)];
}

const LIKING = String.raw`likes?d?|loves?d?|enjoy(?:s|ed)?|praises?d?|raved? about|spe?[ao]ke? (?:well|highly) of|fans? of`;
const DISLIKING = String.raw`dislikes?d?|hates?d?|critici[sz]es?d?|(?:complain|grumbl|rant|moan)(?:e?d|e?s?)(?: about)?|critical of|unhappy (?:with|about)`;
/** The verb ends the question. "What does she like about it?" is about one thing. */
const ASKS_STANCE = new RegExp(
  String.raw`^(.+?) (?:(${LIKING})|${DISLIKING})(?: (?:the )?(?:most|least|best))?(?: (?:in|on|during) (?:this|the|these) (?:episode|show|podcast|interview|document|article|collection|library)s?)?[.?!]*$`,
  'i',
);
const BEFORE_LIKING =
  /^(?:what|which|list|(?:give|show|tell) me)\b(.*?)\b(?:(?:do|does|did)(?:n['’]t)?|that|(?=they|s?he\b)|(?:is|was|are|were|gets?|got)\b)(.*)$/i;
const LONGEST_SPEAKER_WORDS = 2;

function stanceIntent(question: string): MentionsIntent | undefined {
  const [, opening = '', liking] = ASKS_STANCE.exec(question) ?? [];
  const [, object, subject = ''] = BEFORE_LIKING.exec(opening) ?? [];
  // "What was the food like?" and "What does it look like?" ask for a description.
  const isComparison =
    /^like$/i.test(liking ?? '') && /\b(?:is|was|are|were|look|sound|feel|taste|smell|seem|it|would)\b/i.test(opening);
  if (object === undefined || isComparison) return undefined;

  const lowerWords = (text: string): string[] => wordsOf(text).map(({ lower }) => lower);
  const nouns = lowerWords(object).filter(isTelling);
  const qualifiers = lowerWords(subject).filter(isTelling);
  const isNegated = /n['’]t\b|\bnot\b/i.test(opening) || /\bleast\b/i.test(question);
  const asksForMany = nouns.every((noun) => typeOf(noun) && isPlural(noun));
  if (!asksForMany || qualifiers.length > LONGEST_SPEAKER_WORDS || (isNegated && !liking)) return undefined;
  const types = [...new Set(nouns.flatMap((noun) => typeOf(noun) ?? []))];
  return {
    kind: 'mentions',
    types,
    recommended: false,
    stance: liking && !isNegated ? 'praised' : 'criticised',
    qualifiers,
  };
}

/** Whether a question with more to it than a type and a speaker wants one answer: "Which saw is best for oak?" */
function asksForOne(words: readonly string[], types: readonly MentionType[]): boolean {
  const verb = words.findIndex((word) => RECOMMENDS.test(word) || MENTIONS.test(word));
  const auxiliary = words.findIndex((word) => /^(?:do|does|did|has|have|would)$/.test(word));
  const isTopic = (word: string, at: number): boolean =>
    isTelling(word) &&
    !typeOf(word) &&
    !(auxiliary >= 0 && at > auxiliary && at < verb && verb - auxiliary <= 1 + LONGEST_SPEAKER_WORDS);
  if (!words.some(isTopic)) return false;
  const hasPurpose = words.some((word, at) => at > verb && /^(?:for|to|when)$/.test(word));
  const noun = words.find(typeOf);
  return types.length === 0 || hasPurpose || !isPlural(noun ?? 's');
}

export function mentionsIntent(question: string): MentionsIntent | undefined {
  if (/^(?:why|when|where|how(?! many)|who recommend\w*)\b/i.test(question)) return undefined;
  const ofStance = stanceIntent(question);
  if (ofStance) return ofStance;
  const words = wordsOf(question).map(({ lower }) => lower);
  const recalled = typeOf(RECALLS_ONE.exec(question)?.[1]?.toLowerCase() ?? '');
  const types = recalled ? [recalled] : typesAskedFor(words);
  const recommended = words.some((word) => RECOMMENDS.test(word));
  const qualifiers = words.filter((word) => isTelling(word) && !typeOf(word));
  const saysAll = LIST.test(question) || words.some((word) => EVERY.has(word));
  if (!saysAll && !recalled && asksForOne(words, types)) return undefined;
  const wantsAll = qualifiers.length === 0 || LIST.test(question) || words.some((word) => MENTIONS.test(word));
  return recommended || (types.length > 0 && wantsAll)
    ? { kind: 'mentions', types, recommended, qualifiers }
    : undefined;
}
