// Turns a statement into the question that it answers: "We left because…" into "Why did they leave?".
import { isNamed } from './cast.js';
import { hasClass, infinitiveOf, isFunctionWord, isPastTense } from './english.js';
import { isPlural } from './nouns.js';
import { needsContext, withoutFillers, withoutLeadIn } from './plain-wording.js';
import { isQuestion, isSpoken, type Sentence } from './sentences.js';
import { isMany } from './subjects.js';
import { flatten, holds, type Topic } from './topics.js';

export interface Answered {
  question: string;
  kind: 'definition' | 'reason' | 'fact' | 'comparison' | 'aspect' | 'opinion';
}

const AUXILIARY = /^(?:is|are|was|were|can|can['’]t|cannot|should|must|will|would|(?:do|does|did|is|are|was)n['’]t)$/;
const LONGEST_CLAUSE_WORDS = 11;

/** "The smoke calms the bees" as "does the smoke calm the bees". Undefined unless its subject and verb are plain. */
function inverted(clause: string, speaker: string | undefined): string | undefined {
  const words = withoutFillers(clause).split(' ');
  const [first = ''] = words;
  const isPerson = /^(?:I|[Ww]e)$/.test(first);
  const isVerb = (word: string): boolean => AUXILIARY.test(word) || isPastTense(word) || hasClass(word, 'PresentTense');
  const at = isPerson
    ? 1
    : words.findIndex((word, index) => index > (/^(?:the|an?)$/i.test(first) ? 1 : 0) && isVerb(word));
  const [verb = '', ...rest] = words.slice(at);
  const named = words.slice(0, at).filter((word) => !/^(?:the|an?|of)$/i.test(word));
  if (
    at < 1 ||
    at > 5 ||
    words.length > LONGEST_CLAUSE_WORDS ||
    /[,;:]| - |\b(?:and|but|if|when|which|what)\b/.test(clause)
  )
    return undefined;
  if (isPerson ? !isPastTense(verb) || !isNamed(speaker) : named.some((word) => isFunctionWord(word.toLowerCase())))
    return undefined;
  // A plural noun can look like a verb, and then the real one follows.
  if (
    !AUXILIARY.test(verb) &&
    (isVerb(rest[0] ?? '') ||
      /^(?:had|has|said|thought|did|of|by)$/.test(verb) ||
      named.some((word) => /\p{Ll}(?:ed|ly)$/u.test(word)) ||
      /^(?:of|by)$/.test(rest[0] ?? ''))
  )
    return undefined;
  const own = words.slice(0, at).join(' ');
  if (needsContext([isPerson ? '' : own, ...rest].join(' '))) return undefined;
  const subject = isPerson ? (first === 'I' ? speaker : 'they') : own;
  // "Why is it an odd word?" asks for the reason of a turn of phrase.
  if (AUXILIARY.test(verb))
    return rest.length > 0 && !/^an?$/.test(rest[0] ?? '') ? [verb, subject, ...rest].join(' ') : undefined;
  return [isPastTense(verb) ? 'did' : 'does', subject, infinitiveOf(verb), ...rest].join(' ');
}

const CIRCUMSTANCES: [asks: string, gives: RegExp, kind: Answered['kind']][] = [
  ['Why', /,? (?:because|so that|in order to) /, 'reason'],
  ['How', / by (?=\w{2,20}ing )/, 'reason'],
  ['How much', /(?<= costs?) (?=\S{1,12} (?:pounds|dollars|euros)|[$£€]\d)/, 'fact'],
  ['When', / (?:in|on) (?:\w{1,9},? ){0,2}[12]\d{3}\b/, 'fact'],
];
const MEASURES =
  /^(the \w{3,20}(?: \w{3,20})?) (is|was) (?:about )?[\d.,]{1,12} \w{1,12} (tall|high|long|wide|deep|old)\b/;
const NAMES_ASPECT =
  /^(?:I think )?the ((?:\w{1,12} )?(?:idea|goal|purpose|mission|problem|advantage|benefit|difference|threat|cause|role|future|challenge) (?:of|behind|with|between|to) (?:[\w.+#-]{1,30} ){1,5}?)(is|was) /i;

/** What a sentence answers by its form alone. `isName` tells a name from a word that only opens the sentence. */
export function questionsOfForm(sentence: Sentence, isName: (word: string) => boolean): Answered[] {
  if (isQuestion(sentence.text) || sentence.words.length > 60 || /["“”]/.test(sentence.text)) return [];
  const text = withoutLeadIn(sentence.text).replace(/^\p{Lu}\p{Ll}+\b/u, (word) =>
    isName(word) ? word : word.toLowerCase(),
  );
  const [, aspect, verb] = NAMES_ASPECT.exec(text) ?? [];
  if (aspect && !needsContext(aspect) && !/difference (?!between)/.test(aspect))
    return [{ kind: 'fact', question: `What ${verb} the ${aspect.trim()}?` }];
  const [, measured, is, size] = MEASURES.exec(text) ?? [];
  if (measured) return [{ kind: 'fact', question: `How ${size} ${is} ${measured}?` }];
  return CIRCUMSTANCES.flatMap(([asks, gives, kind]) => {
    const at = text.search(gives);
    const clause =
      at > 0 &&
      !/\b(?:is|was|not|just|partly|mostly)$/.test(text.slice(0, at)) &&
      inverted(text.slice(0, at), sentence.speaker);
    return clause ? [{ kind, question: `${asks} ${clause}?` }] : [];
  });
}

const DEFINES =
  /^(?:,? \([^()]{1,200}\))?(?:, which)? (is|are|was|were) (?:basically |essentially |just |kind of |sort of )?(?:an? |the (?=(?:\w{1,20} ){1,3}(?:that|which|who|of|for) )|(?=\w{1,20}s (?:that|which) ))(?!(?:lot|bit|little|good|great|very|really|big|huge|bad|nice|cool|part|thing|example|one|only|best|most|pretty)\b)/;
const OF_PERSON = /^[^.;]{0,120}\b(?:who|born|he|she|his|her)\b/;
const COMPARES =
  /\b(?:than|compared (?:to|with)|versus|vs\.?|instead of|as opposed to|different (?:from|to))(?: the| an?)? $/i;
const OPINES =
  /\bI (?:really |just |do |personally )?(?:think|love|like|hate|prefer|believe|find|feel like)(?: [\w'’]+){0,7} $/;
/** What is said before and after a topic, and the question that this answers. */
const ASPECTS: [before: RegExp, after: RegExp, ask: (topic: string, does: string, is: string) => string][] = [
  [
    /\b(?:problems?|issues?|downsides?|trouble|drawbacks?) (?:with|of)(?: using)?(?: the)? $/,
    /^ (?:is|was|are|were)\b/,
    (topic) => `What is the problem with ${topic}?`,
  ],
  [
    /\b(?:(?:benefits?|advantages?|beauty) of|(?:nice|great|cool|good|best|neat) (?:things?|parts?) about|(?:like|love) about)(?: using)?(?: the)? $/,
    /^[ ,]/,
    (topic) => `What is good about ${topic}?`,
  ],
  [/\b(?:get(?:ting)? started|to start) with $/, /^[ ,.]/, (topic) => `How do I get started with ${topic}?`],
  [/\b(?:way|how)(?: that)?(?: the)? $/, /^ works? is\b/, (topic, does) => `How ${does} ${topic} work?`],
  [
    /(?:^|, |what )(?:the )?$/i,
    /^ (?:\w+ly )?(?:(?:allows?|lets?|enables?|helps?) (?:you|us|people)|does is)\b/,
    (topic, does) => `What ${does} ${topic} do?`,
  ],
  [
    /\b(?:I|[Ww]e|people|can)(?:['’]re| are| also| mostly)? us(?:e|ing)(?: the)? $/,
    /^ (?:for|to) /,
    (topic, _, is) => `What ${is} ${topic} used for?`,
  ],
];

/** What a sentence answers about a topic that it holds. */
export function questionsOfTopic(sentence: Sentence, topic: Topic, rivals: readonly Topic[]): Answered[] {
  const text = withoutLeadIn(sentence.text).slice(0, 600);
  const from = text.toLowerCase().indexOf(topic.label.toLowerCase());
  if (from < 0 || isQuestion(text) || /["“”]/.test(text)) return [];
  const [before, after] = [text.slice(0, from), text.slice(from + topic.label.length)];
  const { label, phrase } = topic;
  const answered: Answered[] = [];

  const [opens, article = ''] = /(?:^|, |\bcalled )(the |an? )?$/i.exec(before) ?? [];
  const [, verb = ''] = (opens !== undefined && DEFINES.exec(after)) || [];
  // In talk, "Rust was a surprise" begins a story.
  const isDefined = /^(?:is|are)$/.test(verb) || (verb && !isSpoken(sentence));
  if (isDefined && (topic.isName || isPlural(label) === verb.endsWith('e')))
    answered.push({
      kind: 'definition',
      question: `${topic.isName && !isSpoken(sentence) && OF_PERSON.test(after) ? 'Who' : 'What'} ${verb} ${topic.isName ? phrase : article.toLowerCase() + label}?`,
    });

  const rival =
    topic.isName && COMPARES.test(before) && rivals.find((each) => each.isName && holds(flatten(before), each));
  if (rival)
    answered.push({ kind: 'comparison', question: `What is the difference between ${rival.phrase} and ${phrase}?` });
  for (const [leads, follows, ask] of ASPECTS) {
    if (leads.test(before) && follows.test(after))
      answered.push({
        kind: 'aspect',
        question: ask(phrase, isMany(topic) ? 'do' : 'does', isMany(topic) ? 'are' : 'is'),
      });
  }
  if (
    isNamed(sentence.speaker) &&
    (topic.isName || isMany(topic) || phrase.includes(' ')) &&
    OPINES.test(before) &&
    /^(?:[.,]| (?:is|are|has|will|because|for|a lot)\b)/.test(after)
  )
    answered.push({ kind: 'opinion', question: `What does ${sentence.speaker} think about ${phrase}?` });
  return answered;
}
