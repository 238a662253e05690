// How well a sentence would stand in a summary, whatever it is about.
import { hasClass, isFunctionWord } from './english.js';
import { disfluency, isQuestion, isSpoken, leansBack, type Sentence } from './sentences.js';
import { isEmptyWord } from './nouns.js';
import type { Word } from './words.js';

const STATES_SUBJECT =
  /\b(?:this|the present) (?:paper|article|report|study|book|guide|chapter|document|draft|course|specification),? (?:\S+ ){0,4}(?:explor|present|propos|describ|show|explain|cover|defin|introduc|provid)|\bwe (?:propose|present|show that|find that|found that|conclude)\b|^in (?:conclusion|summary|short)\b/i;
/** A request, a doubt or a word about the conversation itself states nothing. */
const STATES_NOTHING =
  /\b(?:(?:tell|walk|help|give) (?:us|me)|wonder(?:ing)?|curious|i don['’]t (?:know|remember|think)|not sure|i guess|let['’]s|let me|ask(?:ing|ed)?|questions?|mention(?:ed|ing)?|(?:you|i)(?:['’]re| were| was| gonna)* sa(?:y|id|ying)|talk(?:ed|ing)? about|discuss\w*|sounds like|episodes?|listeners?|(?:the|this|our) (?:show|podcast)|shout-?out|check (?:it )?out|excited|appreciate|you (?:highlight|make|raise)|thanks?|my name)\b|^(?:maybe|think about|imagine|describe|say|suppose|i['’](?:m|ll) (?:gonna|going))\b/i;
/** It is one step of an argument, and reads badly without the others. */
const CARRIES_ON =
  /^(?:then|even|both|plus|for (?:example|instance)|on (?:the )?(?:one|other) hand|the (?:second|third|last|next|rest|same)|another|others?|otherwise|soon after|speaking|especially|whereas|were|was|did|is|are|not|just|like|(?:all |some )?of|either|same|to|with|from|now|here|in (?:the|that|this) case|going back)\b|\b(?:as well(?! as)|also|either|too|the same|the other|another|again|earlier|instead(?! of)|for example|the (?:latter|former))\b/i;
const EXPLAINS =
  /\b(?:because|so that|(?:allows?|lets?|enables?|helps?) \w+|means|instead of|rather than|the (?:\w+ )?(?:idea|goal|point|reason|problem|difference|benefit|advantage|key|trick|purpose|mission|challenge)|important|decided|(?:better|faster|easier|harder|cheaper|more \w+) than)\b/i;
const DEFINES =
  /^(?:[\w.+#,-]{1,30} ){1,4}(?:\([^()]{1,200}\) )?(?:is|are|was|were) (?:basically |essentially |really |just )?(?:an?|the) /;
const BREAKS_OFF =
  /--|(?:\.\.\.|…).|\b(?:so|and|but|or|like|whatever|with|to|the|of|is)\.\.\.$|\b(?:so|or whatever)\W{1,4}$|[[{]|\b(\w+) \1\b/;
/** A condition with no clause after it. */
const LEFT_HANGING = /^(?:when|if|although|since|as soon as) (?!.*(?:, (?!because|or |and |which)| then ))/i;
const POINTS_BACK = /^(?:it|its|they|them|their|he|his|him|she|her)(?:'|$)/;
const POINTS_AWAY = /^(?:this|these|those|here|there|that|such)$/;
/** Where those words point at nothing: "there is", "these days", "a tool that works". */
const POINTS_NOWHERE = /^(?:there(?:['’]s| (?:is|are|was|were))|these days|such as)/;
const AFTER_OBJECT = /^(?:out|up|off|to|into|for|from|with|on|by|and|way|one|kind|sort)$/;
const BEFORE_RELATIVE = /^(?:is|was|so|means?|think|said|thought|know|fact|idea|something|things?|way|one|people)$/;

function isVerb({ text, lower }: Word): boolean {
  return (
    /^(?:is|are|was|were|has|have|had|do|does|did|can|will|would|should|could)$|'/.test(lower) ||
    hasClass(text, 'PresentTense', 'PastTense', 'Infinitive')
  );
}

/** Words that stand for something said before: any "these", and an "it" that comes before the sentence names a thing. */
function countDangling({ text, words }: Sentence, namesAt: number): number {
  return words.filter(({ lower, from }, index) => {
    if (POINTS_BACK.test(lower)) return from < namesAt;
    if (!POINTS_AWAY.test(lower) || POINTS_NOWHERE.test(text.slice(from, from + 12).toLowerCase())) return false;
    const before = words[index - 1]?.lower ?? 'and';
    const next = words[index + 1];
    const opensClause = next?.gap === ' ' && !AFTER_OBJECT.test(next.lower);
    const isRelative = opensClause && (!isFunctionWord(before) || BEFORE_RELATIVE.test(before));
    return lower !== 'that' || !isRelative;
  }).length;
}

/**
 * From 0 to about 4. `text` is the sentence without its lead-in, and `namesAt` is where the whole sentence first names a
 * topic. The factors for talk were set on 428 model-labelled sentences of 13 podcast episodes.
 */
export function standing(sentence: Sentence, text: string, namesAt: number): number {
  const { words } = sentence;
  const spoken = isSpoken(sentence);
  const personal = words.filter(({ lower }) => /^(?:i|me|my|you|your|it|they|things?)(?:'|$)/.test(lower)).length;
  const density =
    words.filter(({ lower }) => !isFunctionWord(lower) && !isEmptyWord(lower)).length / (words.length || 1);
  const leadIn = sentence.text.length - text.length;
  const factors: [boolean, number][] = [
    [words.length < 13, (words.length / 13) ** 2],
    [spoken, Math.min(1, words.length / 24)],
    [words.length > 36, (36 / words.length) ** (spoken ? 3 : 1.5)],
    [isQuestion(text) || /^(?:what|how|why) (?:is|are|do|does|did) /i.test(text), 0.02],
    [!/[.!。！।"”)\]]$|\p{sc=Thai}$/u.test(text) || /^\p{Ll}+ |^\.\.|^•/u.test(sentence.text), 0.3],
    [/:\/\/| dot (?:com|org|net)\b/.test(text), 0.3],
    [text.includes(' | ') || /^(?:Figure|Fig\.|Table) \d/.test(text), 0.02],
    [leansBack(text) && !STATES_SUBJECT.test(text), 0.25],
    [CARRIES_ON.test(text), spoken ? 0.5 : 0.7],
    [STATES_SUBJECT.test(text), 4],
    [EXPLAINS.test(text), 1.4],
    [DEFINES.test(text) && namesAt - leadIn < 12, 1.4],
    // A sentence that opens with its subject is about it.
    [namesAt - leadIn < 25, 1.3],
    // An address or a reference.
    [!spoken && words.filter((word) => /^[\p{Lu}\d]/u.test(word.text)).length > 0.6 * words.length, 0.3],
    [!spoken && sentence.opensParagraph, 1.4],
    [spoken, Math.min(1.25, density / 0.36)],
    [spoken && /["“”]/.test(text), 0.4],
    [spoken && / - |;/.test(text), 0.6],
    [spoken && /\b(?:was|were|did|had)\b/.test(text), 0.7],
    [spoken && /\byou\b/i.test(text), 0.8],
    [spoken && /^the /i.test(text), 1.3],
    [spoken && !words.some(isVerb), 0.3],
    [spoken && LEFT_HANGING.test(text), 0.4],
    [spoken && STATES_NOTHING.test(text), 0.25],
    [spoken && BREAKS_OFF.test(sentence.text), 0.35],
  ];
  const fluency = 1 - 0.85 * disfluency({ ...sentence, text });
  const plainness = fluency * 0.9 ** personal * 0.45 ** countDangling(sentence, namesAt);
  return factors.reduce((product, [holds, factor]) => (holds ? product * factor : product), plainness);
}
