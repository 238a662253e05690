// Recognises a request for what an item mentions or recommends.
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

export function isTelling(word: string): boolean {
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

export function mentionsIntent(question: string): MentionsIntent | undefined {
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
