import { disfluency, isQuestion, isSpoken, leansBack, type Sentence } from './sentences.js';
import type { Terms } from './topics.js';

const SENTENCES = { fewest: 5, most: 8 };
/** Each further sentence of summary takes this many of source. */
const SOURCE_SENTENCES_EACH = 60;
const STATES_SUBJECT =
  /\b(?:today|this (?:episode|week|paper|article|report|study|book|guide|talk|chapter|document)),? (?:\S+ ){0,6}(?:talk|discuss|about|explor|look|present|propos|describ|show|explain|cover)|\bwe (?:propose|present|show that|find that|found that|conclude)\b|^in (?:conclusion|summary|short)\b/i;
/** How a host says what is coming. Later on, the same words only steer the talk. */
const SETS_SUBJECT =
  /\b(?:we(?:['’]re| are|['’]ll| will)|(?:he|she|they)(?:['’]s|['’]re| is| are))(?: \w+){0,4} (?:talk(?:ing)?(?: \w+){0,5} about|discuss(?:ing)?|di(?:g|ve)(?:g?ing)? into)\b|\b(?:our|my|special|today['’]s) guests?\b.{0,20} (?:is|are)\b/i;
const OPENING_SENTENCES = 40;
/** A request or a doubt states nothing. */
const STATES_NOTHING =
  /\b(?:(?:tell|walk|help) (?:us|me)|i (?:just )?wonder|i['’]m curious|i don['’]t (?:know|remember)|i['’]m not sure|let['’]s|let me|was asking)\b|^(?:(?:so|and|but),? )?(?:maybe|think about|imagine|describe)\b/i;
/** It is one step of an argument, and reads badly without the others. */
const CARRIES_ON =
  /^(?:(?:and|but|so),? )?(?:actually|then|even|both|plus|again|for (?:example|instance)|on (?:the )?(?:one|other) hand|the (?:first|second|third|last|next|only)|another|soon after|speaking|especially|whereas|were|was|did)\b|\b(?:as well|also|either|too)\W*$/i;
const DEFINES = /^(?:\S+ ){1,6}(?:is|are|was|were) (?:basically |essentially |really )?(?:an?|the) /;

function setsSubject(sentence: Sentence, index: number): boolean {
  const { text, words } = sentence;
  return (
    index < OPENING_SENTENCES &&
    isSpoken(sentence) &&
    words.length >= 10 &&
    !isQuestion(text) &&
    SETS_SUBJECT.test(text)
  );
}

/** From 0 to about 3: how well a sentence would stand in a summary, whatever it is about. */
function standing(sentence: Sentence, index: number): number {
  const { text, words } = sentence;
  const spoken = isSpoken(sentence);
  const personal = words.filter(({ lower }) =>
    /^(?:i|me|my|you|it|that|this|they|he|she|these|those|them)(?:'|$)/.test(lower),
  ).length;
  const factors: [boolean, number][] = [
    [words.length < 10, words.length / 20],
    [words.length > 40, (40 / words.length) ** 2],
    [isQuestion(text), 0.1],
    [!/[.!。！।"”)]$|\p{sc=Thai}$/u.test(text) || /^\p{Ll}+ /u.test(text), 0.3],
    [text.includes('://'), 0.3],
    [leansBack(text), 0.45],
    [/^(?:and|but|so|well|like|yeah|okay|right)\b/i.test(text), 0.8],
    [/["“]/.test(text) && spoken, 0.6],
    [STATES_SUBJECT.test(text), 2.2],
    // An address, a reference or a row of a table.
    [!spoken && words.filter((word) => /^[\p{Lu}\d]/u.test(word.text)).length > 0.6 * words.length, 0.3],
    [spoken && STATES_NOTHING.test(text), 0.3],
    [spoken && CARRIES_ON.test(text), 0.5],
    [spoken && /--|\.\.\.|…|\[/.test(text), 0.6],
    [DEFINES.test(text), 1.3],
    [index === 0 && !spoken, 2],
    [sentence.opensParagraph && !spoken, 1.2],
  ];
  const plainness = (1 - 0.8 * disfluency(sentence)) * 0.88 ** personal;
  return factors.reduce((product, [holds, factor]) => (holds ? product * factor : product), plainness);
}

/**
 * Picks five to eight sentences, in order. Each pick makes its terms and its part of the item count for less, so that
 * the summary covers the whole and does not repeat itself. It uses no model, so it does not wait for embedding.
 */
export function summarise(sentences: readonly Sentence[], terms: Terms): Sentence[] {
  const wanted = Math.min(SENTENCES.most, SENTENCES.fewest + Math.floor(sentences.length / SOURCE_SENTENCES_EACH));
  const weights = new Map(
    [...terms.byKey].map(([key, term]) => [key, Math.log(0.5 + term.count) ** 2 * Math.min(4, term.surprise)]),
  );
  let candidates = sentences.map((sentence, index) => ({
    sentence,
    index,
    keys: [...new Set(terms.bySentence[index])],
    standing: standing(sentence, index) / Math.sqrt(Math.max(15, sentence.words.length)),
  }));
  const worth = ({ keys, standing }: (typeof candidates)[number]): number =>
    standing * keys.reduce((sum, key) => sum + (weights.get(key) ?? 0), 0.01);

  const picked: typeof candidates = [];
  while (picked.length < wanted && candidates.length > 0) {
    const opening = picked.length === 0 ? candidates.filter(({ sentence, index }) => setsSubject(sentence, index)) : [];
    const choices = opening.length > 0 ? opening : candidates;
    const worths = choices.map(worth);
    const best = choices[worths.reduce((top, value, at) => (value > (worths[top] ?? 0) ? at : top), 0)];
    if (!best) break;
    picked.push(best);
    for (const key of best.keys) weights.set(key, (weights.get(key) ?? 0) * 0.6);
    candidates = candidates.filter(({ sentence }) => sentence.text !== best.sentence.text);
    for (const near of candidates) {
      if (Math.abs(near.index - best.index) < sentences.length / wanted / 2) near.standing *= 0.5;
    }
  }
  return picked.sort((a, b) => a.index - b.index).map(({ sentence }) => sentence);
}
