// What a reader is shown of an item, and the candidates from which it is chosen.
import type { Mention, Quote } from '../contracts/insights.js';
import { quotedSummaryOf } from '../contracts/summary.js';
import { findAsked } from './asked-questions.js';
import { sponsorsNamed } from './asides.js';
import { blurbOf, findAnnouncements, openingOf } from './billing.js';
import { findCast, namesCalled } from './cast.js';
import { findChapters, type Stretch } from './chapters.js';
import { isEnglish } from './english.js';
import { asCertain, type Definitions, findDefinitions, findParts, type Part, pickPoints } from './key-points.js';
import { writeLead } from './lead.js';
import { isSpoken, type Sentence } from './sentences.js';
import { findSubjects } from './subjects.js';
import { draftQuestions, pickQuestions, type Suggestion } from './suggested-questions.js';
import type { Terms } from './terms.js';
import { distinct, rankTopics } from './topics.js';

export interface Material {
  title: string;
  description: string;
  language: string | undefined;
  siblingTexts: readonly string[];
  everything: readonly Sentence[];
  /** Without what the show repeats in every episode, and without adverts. */
  own: readonly Sentence[];
  /** Without greetings and references either. */
  body: readonly Sentence[];
  terms: Terms;
}

/** Small and plain, since it passes between threads. */
export interface Candidates {
  lead: string | undefined;
  parts: Part[];
  definitions: Definitions[];
  questions: Suggestion[];
}

export interface Chosen {
  summary: string | null;
  keyPoints: Quote[];
  suggestedQuestions: string[];
}

const TOPICS = 8;
/** What an item is about is usually named within this many words. */
const FIRST_WORDS = 250;

export function draftOverview(material: Material): { topics: string[]; stretches: Stretch[]; candidates: Candidates } {
  const { title, description, language, siblingTexts, everything, own, body, terms } = material;
  const spoken = isSpoken(body[0] ?? {});
  const textOf = (sentences: readonly Sentence[]): string => sentences.map(({ text }) => text).join(' ');
  const blurb = blurbOf(description);
  const announcements = spoken ? findAnnouncements(own) : [];
  const called = spoken ? namesCalled(everything) : new Set();
  const subjects = findSubjects(body, terms, language).filter(
    ({ label, isName }) => !isName || !called.has(label.toLowerCase()),
  );
  const topics = rankTopics(subjects, body, {
    title,
    billed: [...blurb.slice(0, 2), ...announcements.flatMap(({ subject }) => subject ?? [])].join('\n'),
    opening: textOf(openingOf(body, FIRST_WORDS)),
    sponsors: sponsorsNamed(everything).join(' '),
    siblingTexts,
  });
  const asked = isEnglish(language) ? findAsked(body) : [];
  const stretches = findChapters(body, terms, topics, asked, language);
  const cast = findCast(everything);
  const interviewers = cast.guests.length > 0 ? cast.speakers : [];
  const lead = writeLead({ cast, announcements, title, blurb, topics, isSpoken: spoken, language });
  const opensWith = lead ? undefined : announcements.find(({ isOfWhole }) => isOfWhole)?.sentence;
  const source = { sentences: body, topics, chapters: stretches, interviewers, announcements, opensWith };
  return {
    topics: distinct(
      topics.filter(({ uses, isBilled, isSponsor }) => !isSponsor && (uses.length > 1 || isBilled)),
      TOPICS,
    ).map(({ label }) => label),
    stretches,
    candidates: {
      lead,
      parts: findParts(source),
      definitions: spoken && isEnglish(language) ? findDefinitions(source) : [],
      questions: isEnglish(language) ? draftQuestions(source, asked) : [],
    },
  };
}

export function choose({ lead, parts, definitions, questions }: Candidates, mentions: readonly Mention[]): Chosen {
  const defining = definitions.flatMap(({ candidates }) => candidates.find(({ defines }) => defines) ?? []);
  const keyPoints = pickPoints([...defining.map(asCertain), ...parts]);
  return {
    summary: quotedSummaryOf(lead, keyPoints),
    keyPoints,
    suggestedQuestions: pickQuestions(questions, mentions, keyPoints.length > 2),
  };
}
