// Decides what kind of thing a name is, from its own words and from the words around each use of it.
import type { MentionType } from '../contracts/insights.js';
import type { FoundName } from '../models/readers.js';
import { hasClass, isEnglish, isFirstName, isUsuallyCapitalised, timesHeard, wordSet } from './english.js';
import type { Sentence } from './sentences.js';
import { isWellKnownSite } from './sites.js';
import { isAcronym } from './words.js';

export interface Surroundings {
  before: string;
  after: string;
  /** This sentence or one beside it speaks of a book. */
  nearBook: boolean;
  /** What the name model took the name for here, if it read the sentence. */
  seenAs?: Pick<FoundName, 'kind' | 'confidence'> | 'nothing';
}

export type Vote = [MentionType, weight: number];

interface Cue {
  type: MentionType;
  weight: number;
  before?: RegExp;
  after?: RegExp;
}

const BOOK = '(?:(?:audio|text|e-?)?books?|novels?|memoir|biography|buch|libro|livre|livro)';
const BOOK_WORD = new RegExp(String.raw`\b${BOOK}\b`);
const PRODUCT =
  '(?:tools?|apps?|application|librar(?:y|ies)|framework|package|module|plug-?in|extension|service|platform|product|' +
  'project|language|database|editor|browser|software|engine|compiler|runtime|server|client|device|camera|phone|game|' +
  'terminal|emulator|model|api|cli|sdk|repo|repository|brand|chainsaw|machine|gadget|supplement)';
const ORGANIZATION =
  '(?:compan(?:y|ies)|(?:start-?up|firm|organi[sz]ation|non-?profit|publisher|band|sponsor|vendor|employer|retailer|manufacturer)s?|charit(?:y|ies)|agenc(?:y|ies)|consultancy)';
const OTHER =
  '(?:podcast|show|conference|conf|meetup|event|talk|post|article|essay|paper|course|movie|film|song|album)';
const CALLED = `(?:[^.?!]{0,40}? (?:called|named|titled|entitled)|,| is| was|:| like| such as| -)? ["“]?(?:the )?$`;

const calledA = (kind: string): RegExp => new RegExp(String.raw`\b${kind}${CALLED}`, 'i');
const isA = (kind: string): RegExp =>
  new RegExp(
    String.raw`^["”]?(?: |(?:,? which|,? that|\.+ it|, it)?(?: is|'s| was|,) (?:an?|the|this|my|our) (?:[\w-]+,? ){0,4}?)${kind}\b`,
    'i',
  );

const CUES: Cue[] = [
  { type: 'book', weight: 5, before: calledA(BOOK) },
  { type: 'book', weight: 5, before: /[《『]$/ },
  { type: 'book', weight: 4, after: isA(BOOK.replace('books?', 'book')) },
  {
    type: 'book',
    weight: 3,
    before: /\b(?:author of|chapters? (?:of|in|from)|(?:a|my|your) copy of|edition of) ["“]?(?:the )?$/i,
  },
  { type: 'book', weight: 1.5, before: /\b(?:re-?)?read(?:ing)?:? ["“]?(?:the )?$/i },
  { type: 'book', weight: 1.5, before: /(?<!\b(?:at|in) )$/, after: /^["”]?,? by \p{Lu}\p{Ll}+ \p{Lu}/u },
  { type: 'person', weight: 2.5, after: new RegExp(String.raw`^['’]s (?:\w+ )?(?:${BOOK}\b|talk\b|["“])`) },
  // Someone is spoken to.
  { type: 'person', weight: 1.5, before: /\b(?:you|thanks), $/i, after: /^[.?!]/ },
  {
    type: 'person',
    weight: 1.5,
    before: /^(?:\w+,? )?$/,
    after: /^, (?:(?:do|did|are|have|can|would) you|welcome|what|how)\b/,
  },
  {
    type: 'person',
    weight: 5,
    before: /\b(?:mr|mrs|ms|dr|prof|professor|sir|doctor|senator|president|my name is)\.? $/i,
  },
  { type: 'person', weight: 1.2, before: /\S by $/ },
  {
    type: 'person',
    weight: 2,
    before: /\b(?:friend|guest|colleague|author|guy|joined by|written by|wife|husband),? $/i,
  },
  {
    type: 'person',
    weight: 1.5,
    after: /^(?:,? who\b| (?:said|wrote|told|mentioned|thinks|tweeted|asked|was saying)\b)/,
  },
  { type: 'person', weight: 1, before: /\b(?:thanks|thank you|hello|hi|hey|welcome|talk(?:ed|ing)? to|met),? $/i },
  { type: 'product', weight: 4, before: calledA(PRODUCT) },
  { type: 'product', weight: 2.5, after: isA(PRODUCT) },
  { type: 'product', weight: 2, after: /^ (?:v?\d+\.\d|(?:version|users?|code|support|ecosystem|community)\b)/ },
  {
    type: 'product',
    weight: 1.5,
    after:
      /^ (?:developer|program(?:mer)?|script|file|module|package|plug-?in|doc(?:umentation)?|repo|account|channel|backend|cluster|container|component)s?\b/,
  },
  {
    type: 'product',
    weight: 1.5,
    before:
      /\b(?:writ(?:e|ing)|coding in|programming in|(?:port|migrat|upgrad)\w+ (?:\w+ )?(?:to|from)|(?:creator|inventor|maintainer)s? of|(?:us|me|it|people) on|built into) $/i,
  },
  {
    type: 'product',
    weight: 2,
    before:
      /\b(?:us(?:e[ds]?|ing)|install(?:ed|ing)?|run(?:s|ning)?(?: on)?|tr(?:y|ied)|bought|buy|download(?:ed)?|(?:written|built|made) (?:in|with|on)|switch(?:ed)? (?:to|from)|version of|on top of) (?:an? |the )?$/i,
  },
  { type: 'organization', weight: 4, before: calledA(ORGANIZATION) },
  { type: 'organization', weight: 3, after: isA(ORGANIZATION) },
  {
    type: 'organization',
    weight: 2.5,
    before:
      /\b(?:(?:work(?:s|ed|ing)?|job|team|engineer|developer|scientist|strategist|advocate|manager|director|lead|researcher|professor|instructor|ceo|cto|folks|people|here|was|over) at|(?:founder|ceo|cto) of|joined|founded|acquired by) $/i,
  },
  {
    type: 'organization',
    weight: 4,
    before: /\b(?:sponsored by|brought to you by|sponsors?(?: \w+)?(?: is| are|,|:| -)|publisher (?:from|at)) $/i,
  },
  // It does what only a body of people does.
  {
    type: 'organization',
    weight: 2,
    after:
      /^(?:['’]s (?:work|contribution|office|staff|ceo|founder|mission|business|board|customers|employees)s?| (?:employees?|engineers|headquarters|publishers|publishing)|(?: (?:has|have|just|recently))* (?:announced|released|launched|published|acquired|bought|hired|sponsors|sponsored|funds|funded|employs|sells|sued))\b/,
  },
  {
    type: 'organization',
    weight: 1.5,
    before:
      /(?:\p{Lu}\p{Ll}+ \p{Lu}[\p{L}-]+,?(?: on)?|\b(?:guests?|folks|people|team|friends|someone|somebody|paper|report|model|book|eBook|grant|offer)) (?:from|at) $|\b(?:work(?:s|ed|ing)? for|hired by|(?:funded|published|released|backed|owned|recorded|run) by|interned at|studied at) $/u,
  },
  { type: 'organization', weight: 0.8, before: /(?<!\b(?:look\w*|looked|good|bad|better|us|me|is|it['’]s)) at $/i },
  {
    type: 'place',
    weight: 2.5,
    before:
      /\b(?:(?:live[ds]?|living|based|born|grew up) in|(?:flew|travell?ed|trip) to|(?:city|town|island|region) of) $/i,
  },
  { type: 'product', weight: 4, before: calledA('(?:web)?sites?') },
  { type: 'other', weight: 4, before: calledA(OTHER) },
  { type: 'other', weight: 2.5, after: isA(OTHER) },
];

const ORGANIZATION_WORD =
  /\b(?:inc|llc|ltd|gmbh|corp|corporation|company|labs?|foundation|university|institute|college|school|academy|association|society|committee|council|agency|department|ministry|bank|group|ventures|press|international|parliament|commission|administration)\b/;
const PLACE_WORD =
  /\b(?:city|county|valley|islands?|river|lake|bay|mountains?|street|coast|sea|ocean|peninsula|heights|desert|africa|america|asia|europe|kingdom|states)$|^(?:lake|mount|fort|san|santa) |^u\.[sk]$/;
const EVENT_WORD =
  /(?:\b(?:conference|summit|podcast|show|day|week|war|act|treaty|battle|festival|club|awards?|prize)|conf|[a-z]{4}con)\b/;
/** Those that the word lists lack, or take for a river or a fruit. */
const HOUSEHOLD_NAMES = wordSet(`
  amazon apple netflix spotify uber tesla spacex nvidia intel oracle mozilla samsung huawei disney pixar walmart paypal
  openai nasa bbc npr cnn fbi cia nsa nist nhs nato unesco harvard stanford yale princeton mit caltech`);
/** "TensorFlow", but not "McKay" or "Ada DeWitt". */
const IS_COMPOUND = /\p{Ll}(?<!\bMc| (?:Mac|D[ei]|L[ae]|Van))\p{Lu}/u;
/** No surname is as common a word as "studio" or "kit", unless people mostly capitalise it. */
const COMMON_WORD_COUNT = 150;

function looksLikePerson(parts: string[]): boolean {
  const [first = '', ...rest] = parts;
  const couldBeSurname = (part: string): boolean =>
    part.length <= 3 ||
    timesHeard(part) < COMMON_WORD_COUNT ||
    isUsuallyCapitalised(part) ||
    hasClass(part, 'LastName');
  if (parts.length > 4 || !rest.every(couldBeSurname)) return false;
  if (isFirstName(first.replace(/-.*/, ''))) return true;
  return parts.length === 2 && hasClass(rest[0] ?? '', 'LastName') && couldBeSurname(first);
}

export function isKnownOrganization(name: string): boolean {
  const lower = name.toLowerCase();
  return hasClass(lower, 'Organization', 'SportsTeam') || HOUSEHOLD_NAMES.has(lower) || isWellKnownSite(name);
}

function votesOfName(name: string, language: string | undefined): Vote[] {
  const lower = name.toLowerCase();
  const parts = lower.replaceAll('. ', ' ').split(' ');
  const votes: [boolean, MentionType, number][] = [
    [looksLikePerson(parts) && !/^\p{Lu}{3,}(?: \p{Lu}\p{Ll}+)?$/u.test(name), 'person', parts.length > 1 ? 7 : 2.5],
    [hasClass(lower, 'Person'), 'person', 4],
    [/^(?:King|Queen|Prince|Princess|Duke|Earl|Pope|Lord|Lady|Chef) \S+(?: [IVX]+)?$/.test(name), 'person', 6],
    [/^\p{Lu}\p{Ll}+ (?:\p{Lu}\. )+\p{Lu}\p{Ll}+$/u.test(name), 'person', 12],
    [
      isEnglish(language) &&
        parts.length === 2 &&
        parts.every((part) => timesHeard(part) === 0) &&
        /^(?:\p{Lu}\p{Ll}+ ?){2}$/u.test(name),
      'person',
      2,
    ],
    [isKnownOrganization(name), 'organization', 6],
    [parts.length > 1 && ORGANIZATION_WORD.test(lower), 'organization', 8],
    [hasClass(lower, 'Country', 'Region', 'City', 'Place'), 'place', 6],
    [PLACE_WORD.test(lower), 'place', 5],
    [EVENT_WORD.test(lower), 'other', 4],
    [/\bbook club\b/.test(lower), 'other', 9],
    [IS_COMPOUND.test(name) || /\.js$|[+#]$/.test(name), 'product', 1.5],
    [parts.length > 1 && / (?:APIs?|SDK|CLI|IDE|OS|DB|Pro)$/.test(name), 'product', 4],
    [parts.length > 1 && hasClass(parts[0] ?? '', 'Organization'), 'product', 4.5],
  ];
  return votes.filter(([holds]) => holds).map(([, type, weight]) => [type, weight]);
}

const SURE = 0.95;

/** How much of what the name model read has the name as this kind, with at least this confidence. */
export function shareSeenAs(uses: readonly Surroundings[], kind: FoundName['kind'], least: number): number {
  const read = uses.flatMap(({ seenAs }) => seenAs ?? []);
  const seen = read.filter((view) => view !== 'nothing' && view.kind === kind && view.confidence >= least);
  return seen.length / Math.max(1, read.length);
}

/**
 * The model learned from news, and is right about what the news names. Software it takes for an organisation, a person
 * or a place, so where the talk is of software it is believed only about whole names of people, and otherwise tips the
 * balance. The weights were set on 18 Changelog Media episodes.
 */
function votesOfModel(name: string, uses: readonly Surroundings[], isAboutSoftware: boolean): Vote[] {
  if (uses.every(({ seenAs }) => seenAs === undefined)) return [];
  const isOneWord = !name.includes(' ');
  const isDoubted = isOneWord && isAboutSoftware;
  const sure = (kind: FoundName['kind']): number => shareSeenAs(uses, kind, SURE);
  const asPerson = IS_COMPOUND.test(name) ? 0 : sure('person') * (isDoubted ? 0.9 : isOneWord ? 4 : 9);
  return [
    ['person', asPerson - 7 * (1 - shareSeenAs(uses, 'person', 0.45))],
    ['organization', sure('organization') * (isDoubted ? 0.9 : isAboutSoftware ? 1.5 : 4)],
    ['place', sure('place') * (isDoubted ? 0.9 : 3)],
  ];
}

/** For each sentence, whether it or one within `reach` of it speaks of a book. */
export function nearBooks(sentences: readonly { text: string }[], reach = 1): boolean[] {
  const ofBooks = sentences.map(({ text }) => BOOK_WORD.test(text));
  return ofBooks.map((_, position) =>
    ofBooks.slice(Math.max(0, position - reach), position + reach + 1).includes(true),
  );
}

/** Talk of books also names their authors, their publishers and where to find them. */
function standsAsTitle({ before, after, nearBook }: Surroundings): boolean {
  return (
    nearBook &&
    !/\b(?:by|at|on|with|to a|co-author|\p{Lu}\p{Ll}+ \p{Lu}\p{Ll}+ and) $/u.test(before) &&
    !/^['’]s /.test(after)
  );
}

const SOFTWARE_WORD =
  /\b(?:software|code|coding|programming|developers?|apps?|apis?|frameworks?|open[ -]source|databases?|servers?|browsers?|compilers?|algorithms?|data ?sets?|machine learning)\b/gi;
/** 57 of 58 Changelog Media episodes have more, and none of 8 Wikipedia articles. */
const SOFTWARE_WORDS_A_THOUSAND = 1.5;

export function isAboutSoftware(sentences: readonly Sentence[]): boolean {
  const total = (count: (sentence: Sentence) => number): number =>
    sentences.reduce((sum, each) => sum + count(each), 0);
  return (
    1000 * total(({ text }) => text.match(SOFTWARE_WORD)?.length ?? 0) >
    SOFTWARE_WORDS_A_THOUSAND * total(({ words }) => words.length)
  );
}

/** What is known of the whole item when a name is typed. */
export interface Setting {
  language: string | undefined;
  isAboutSoftware: boolean;
  /** The judge's votes, by name. */
  verdicts: ReadonlyMap<string, readonly Vote[]>;
}

export interface Typing {
  type: MentionType;
  /** The weight of the cues around the name, of whatever type. Zero when nothing says what it is. */
  evidence: number;
  /** By how much the type won. */
  margin: number;
}

export function typeOfName(
  name: string,
  uses: readonly Surroundings[],
  { language, isAboutSoftware, verdicts }: Setting,
): Typing {
  const votes = new Map<MentionType, number>([['other', 1]]);
  const vote = (type: MentionType, weight: number): void => void votes.set(type, (votes.get(type) ?? 0) + weight);
  for (const [type, weight] of [
    ...votesOfName(name, language),
    ...votesOfModel(name, uses, isAboutSoftware),
    ...(verdicts.get(name) ?? []),
  ])
    vote(type, weight);

  const couldBeTitle = name.includes(' ') && /^[\p{Lu}\d]\P{Lu}*(?: |$)/u.test(name);
  const isQuoted = uses.some(({ before, nearBook }) => nearBook && /["“]$/.test(before));
  if (couldBeTitle || (isQuoted && !isAcronym(name)))
    vote('book', ((isQuoted ? 6 : 4) * uses.filter(standsAsTitle).length) / uses.length);

  // Elsewhere a language is one that people speak.
  const asProduct = isAboutSoftware ? uses : uses.filter(({ before, after }) => !/\blanguage/.test(before + after));
  let evidence = 0;
  for (const cue of CUES) {
    const matches = (cue.type === 'product' ? asProduct : uses).filter(
      ({ before, after }) => (cue.before?.test(before) ?? true) && (cue.after?.test(after) ?? true),
    ).length;
    if (matches === 0 || (cue.type === 'book' && isAcronym(name))) continue;
    // "The Rust book" and "a book on Rust" do not make a book of a name that is mostly used otherwise.
    const share = cue.type === 'book' && !name.includes(' ') ? Math.min(1, (2 * matches) / uses.length) : 1;
    vote(cue.type, cue.weight * Math.sqrt(matches) * share);
    evidence += cue.weight;
  }
  const [first, second] = [...votes].sort((a, b) => b[1] - a[1]);
  const [type, most]: Vote = first ?? ['other', 0];
  return { type, evidence, margin: most - Math.max(0, second?.[1] ?? 0) };
}

/** Whether the thing is named, explained or linked to, as people do with what a listener may not know. */
export function isIntroduced({ before, after }: Surroundings): boolean {
  return (
    /\b(?:called|named|titled|entitled|known as|heard (?:of|about)) ["“]?(?:the )?$/i.test(before) ||
    /^["”]?,? which is an? |^(?: \w+)? \(https?:/.test(after)
  );
}
