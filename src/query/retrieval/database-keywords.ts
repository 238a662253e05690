import { Injectable } from '@nestjs/common';
import { inverseFrequency, scoreTerms, type Term } from '#libs/search/bm25';
import { byPassage, type Posting, TITLE } from '#libs/search/postings';
import { hasExclusions, languageOf, type Query, weighWords } from '#libs/search/query';
import type { Scores } from '#libs/search/scores';
import { KeywordEngine, type KeywordResults } from './keyword-engine.js';
import type { Selection } from './selection.js';
import { passagesIn, TermReader } from './term-reader.js';
import { isFormOf } from './word-index.js';

/** BM25 over the postings in the database. */
@Injectable()
export class DatabaseKeywords extends KeywordEngine {
  async search(selection: Selection, query: Query): Promise<KeywordResults> {
    const reader = new TermReader(selection);
    let index = selection.words;
    const phrases: Posting[][] = [];
    for (const atoms of query.phrases) {
      const postings = reader.spoken(await index.readPhrase(atoms));
      phrases.push(postings);
      index = index.within(postings.map(({ entry }) => entry.id));
    }
    const languages = selection.lexicons.map(({ language }) => language);
    const words = await reader.read(weighWords(query, languageOf(query, languages)), index);

    const scored = scoreTerms([...words, ...phrases.map(asTerm)], selection.statistics);
    const matches = await withoutExcluded(selection, query, phrases.reduce(keepHolders, scored));

    const weights = words.flatMap(({ found, forms, weight }) => {
      const rarity = inverseFrequency(passagesIn(forms), selection.statistics.passageCount);
      return found.words.map((word) => [word, weight * rarity] as const);
    });
    const sought = {
      words: new Map(weights),
      phrases: [...query.phrases, ...words.flatMap(({ found }) => found.phrases)],
    };
    const fullScore = words.reduce((sum, { weight, frequency, forms, guesses }) => {
      const holders = frequency ?? (passagesIn(forms) || passagesIn(guesses));
      return sum + weight * inverseFrequency(holders, selection.statistics.passageCount);
    }, 0);
    return { matches, fullScore, sought };
  }
}

function asTerm(postings: Posting[]): Term {
  return { weight: 1, forms: [{ postings, factor: 1 }], guesses: [] };
}

/** A phrase in the title counts for the opening passage. */
function keepHolders(matches: Scores, phrase: Posting[]): Scores {
  const holders = byPassage(phrase);
  return matches.keep((match) => {
    const { entryId, ordinal, score } = match;
    const lastOrdinal = holders.get(match)?.lastOrdinal;
    if (lastOrdinal !== undefined)
      return { entryId, ordinal, score, lastOrdinal: Math.max(lastOrdinal, match.lastOrdinal ?? 0) };
    return ordinal === 0 && holders.has({ entryId, ordinal: TITLE }) ? match : undefined;
  });
}

async function withoutExcluded({ words }: Selection, query: Query, matches: Scores): Promise<Scores> {
  if (!hasExclusions(query)) return matches;
  const { excludedWords, excludedPhrases } = query;
  const index = words.within(matches.bestOfEachEntry().map(({ entryId }) => entryId));
  const forms = await index.findForms(excludedWords);
  const postings = [await index.readAll(forms.filter((form) => excludedWords.some((word) => isFormOf(word, form))))];
  for (const atoms of excludedPhrases) postings.push(await index.readPhrase(atoms));
  const excluded = byPassage(postings.flat());
  return matches.keep((match) =>
    excluded.has(match) || excluded.has({ entryId: match.entryId, ordinal: TITLE }) ? undefined : match,
  );
}
