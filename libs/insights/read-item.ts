import type { Mention, Quote } from '../contracts/insights.js';
import type { Passage } from '../text/passage.js';
import { findAdverts, findRepeats, isBackMatter, isPleasantry } from './asides.js';
import type { FoundChapter } from './chapters.js';
import { findMentions } from './mentions.js';
import { type Candidates, choose, draftOverview } from './overview.js';
import { type Profile, profileOf } from './profile.js';
import { adviceIn } from './recommendations.js';
import { locationOf, type Sentence, sentencesOf } from './sentences.js';
import { findTerms, rankTerms } from './terms.js';

export interface ItemText {
  title?: string;
  /** The publisher's, as plain text. */
  description?: string | null;
  passages: readonly Passage[];
  language: string | undefined;
  /** The text of a few other episodes of the same show, from which its standing intro and adverts are told. */
  siblingTexts?: readonly string[];
}

export interface Reading {
  wordCount: number;
  summary: string | null;
  keyPoints: Quote[];
  chapters: FoundChapter[];
  /** The text of each chapter whose title is only its topics. Empty when the titles are the item's own headings. */
  chapterTexts: string[];
  topics: string[];
  profile: Profile;
  /** For each passage, how much of it is the item's subject rather than an aside, in characters. */
  passageWeights: number[];
  speakers: string[];
  /** Sentences that recommend something without naming it: "I recommend oiling the chain daily." */
  advice: Quote[];
  suggestedQuestions: string[];
  /** What `refineOverview` chooses among. */
  candidates: Candidates;
  mentions: Mention[];
}

function withoutAdvertsOrRepeats(sentences: Sentence[], siblingTexts: readonly string[]): Sentence[] {
  const adverts = findAdverts(sentences);
  const repeats = findRepeats(sentences, siblingTexts);
  return sentences.filter((_, index) => !adverts.has(index) && !repeats.has(index));
}

function toQuote(sentence: Sentence): Quote {
  return { quote: sentence.text, ...locationOf(sentence) };
}

/** Everything that can be learned from an item without a model. */
export function readItem(text: ItemText): Reading {
  const { title = '', passages, language, siblingTexts = [] } = text;
  const byPassage = passages.map((passage) => sentencesOf([passage]));
  const everything = byPassage.flat();
  const own = withoutAdvertsOrRepeats(everything, siblingTexts);
  const rest = own.filter((sentence) => !isPleasantry(sentence.text) && !isBackMatter(sentence));
  const sentences = rest.length > 0 ? rest : everything;
  const body = new Set(sentences);
  const terms = findTerms(sentences, language);
  const ranked = rankTerms(terms.byKey.values());
  const mentions = findMentions(everything, language);

  const description = text.description ?? '';
  const material = { title, description, language, siblingTexts, everything, own, body: sentences, terms };
  const { topics, stretches, candidates } = draftOverview(material);

  return {
    wordCount: everything.reduce((sum, { words }) => sum + words.length, 0),
    ...choose(candidates, mentions),
    chapters: stretches.map(({ title, from, to }) => {
      const end = sentences[to]?.start ?? everything.at(-1)?.end;
      return { title, quote: sentences[from]?.text, ...locationOf({ ...sentences[from], end, speaker: undefined }) };
    }),
    chapterTexts: stretches
      .filter(({ isHeading }) => !isHeading)
      .map(({ from, to }) =>
        sentences
          .slice(from, to)
          .map(({ text }) => text)
          .join(' '),
      ),
    topics,
    profile: profileOf(ranked, mentions, sentences),
    passageWeights: byPassage.map((part) =>
      part.reduce((sum, each) => sum + (body.has(each) ? each.text.length : 0), 0),
    ),
    speakers: [...new Set(everything.flatMap(({ speaker }) => speaker ?? []))],
    advice: adviceIn(sentences, mentions).map(toQuote),
    candidates,
    mentions,
  };
}
