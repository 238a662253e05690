// Which names deserve a mention, and in what order a listener would want them.
import type { Mention, MentionType } from '../contracts/insights.js';
import { hasClass, isEnglish, isFunctionWord, rarity, timesHeard, wordSet } from './english.js';
import { type Setting, shareSeenAs, type Surroundings } from './name-types.js';
import { isAcronym } from './words.js';

export interface Candidate {
  name: string;
  type: MentionType;
  evidence: number;
  introduced: boolean;
  /** It is the name of one of the item's speakers. */
  speaks: boolean;
  uses: readonly Surroundings[];
}

const NOT_NAMES = wordSet(`
  ok god lord jesus gosh tv pm am faq fyi asap aka lol ceo cto cfo vp phd hr id ids diy internet web figure fig table chapter
  section page appendix part mom dad christmas ii iii iv english ph.d api apis ui uis ux cli ide ides cpu gpu pdf url urls pr prs mvp faqs
  q&a q1 q2 q3 q4 ctrl cmd tl dr inc gui tui saas r&d`);

/** Tools that go without a capital have short names. Long unknown words are terms of art. */
const LONGEST_COINED_NAME = 10;
/** "Using esbuild" weighs this much, and "config files" less. */
const CLEAR_CUE = 2;
const MOST_STRAY_USES = 2;

function isCountable({ before }: Surroundings): boolean {
  return /\b(?:an?|the|this|that|these|those|my|your|our|their|some|of|to|more|very) $/i.test(before);
}

export function deservesMention(
  { name, type, evidence, introduced, uses }: Candidate,
  language: string | undefined,
): boolean {
  if (type === 'website' || type === 'book') return true;
  const lower = name.toLowerCase();
  if (name.length < 2 || NOT_NAMES.has(lower) || lower.split(' ').every(isFunctionWord)) return false;
  if (hasClass(lower, 'Month', 'WeekDay', 'Demonym', 'Timezone') || /^\d\S*$/.test(name)) return false;
  if (isAcronym(name) && type === 'other' && !introduced && uses.length < 2) return false;
  // An unknown word in lower case is more often jargon ("a repo", "the runtime") than a tool.
  if (name === lower) {
    const isBare = uses.filter(isCountable).length * 4 <= uses.length;
    const isTool = type === 'product' && (evidence >= CLEAR_CUE || name.endsWith('.js'));
    return introduced || (isBare && isTool && name.length <= LONGEST_COINED_NAME);
  }
  // German capitalises every noun, so there a capital alone does not make a name.
  if (language === 'de') return type !== 'other' || /.\p{Lu}/u.test(name.replace(/[ -]./g, ''));
  return isEnglish(language) || evidence > 0 || name.length > 2;
}

/** "Venetian" and "Moorish" name nothing. The name model files them with titles and software, so the ending decides. */
export function isDemonym({ name, introduced, uses }: Candidate, { isAboutSoftware }: Setting): boolean {
  const couldBeSoftware = isAboutSoftware && !/(?:ish|ese)$/.test(name);
  return (
    !introduced && !couldBeSoftware && /^\S+(?:an|ish|ese|ic|ine)$/.test(name) && shareSeenAs(uses, 'other', 0.9) >= 0.5
  );
}

/** An ordinary word that a transcriber gave a capital: nothing says what it is, and the name model sees no name. */
export function isStrayCapital({ name, type, evidence, introduced, uses }: Candidate): boolean {
  const read = uses.flatMap(({ seenAs }) => seenAs ?? []);
  if (type !== 'other' || evidence > 0 || introduced || read.length === 0) return false;
  const isDoubted = read.every((view) => view === 'nothing' || view.confidence < 0.5);
  return isDoubted && uses.length <= MOST_STRAY_USES && timesHeard(name.toLowerCase()) > 0;
}

const TYPE_INTEREST: Record<MentionType, number> = {
  website: 2,
  book: 2.5,
  product: 0.6,
  person: 0.3,
  organization: 0.4,
  other: 0.5,
  place: -0.8,
};

/** The weights were set on 58 Changelog Media episodes, against the things that their show notes link to. */
export function notability(candidate: Candidate, { count, recommended, site }: Mention): number {
  const { name, type, introduced, speaks, evidence, uses } = candidate;
  // The words that carry a link are the mention; its address comes second to them.
  const isLinkTarget = type === 'website' && uses.every(({ before }) => before.endsWith(' ('));
  const parts = name.toLowerCase().split(' ');
  const isFirstNameOnly = type === 'person' && parts.length === 1;
  const signs: [boolean, number][] = [
    [recommended, 1.2],
    [introduced, 1.2],
    [site && type !== 'website', 0.3],
    [parts.length > 1, 0.6],
    [isAcronym(name), -1],
    [isFirstNameOnly, -1],
    [speaks, -2],
    [isLinkTarget, -2],
    [evidence >= CLEAR_CUE, 0.3],
  ];
  const bonus = signs.reduce((sum, [holds, weight]) => sum + (holds ? weight : 0), 0);
  return 0.6 * Math.log(count) + 0.5 * Math.max(...parts.map(rarity)) + TYPE_INTEREST[type] + bonus;
}
