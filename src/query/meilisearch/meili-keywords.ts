import type { Hit } from 'meilisearch';
import { hasExclusions, languageOf, type Query, type WeightedWord, weighWords } from '#libs/search/query';
import { Scores } from '#libs/search/scores';
import { splitWords } from '#libs/text/words';
import { log } from '#src/platform/logging/log';
import { KeywordEngine, type KeywordResults } from '../retrieval/keyword-engine.js';
import type { Selection } from '../retrieval/selection.js';
import type { PassageDocument } from './meili-index.js';
import type { MeiliMirror } from './meili-mirror.js';

/** Meilisearch ignores any further words without saying so. */
const MAX_WORDS = 10;
const MAX_ENTRIES_IN_FILTER = 20_000;
const REST_AFTER_FAILURE_MS = 5_000;
/** A score has to be above 0, which Meilisearch's need not be. */
const LOWEST_SCORE = 0.001;

/** Asks Meilisearch whatever it can answer rightly, and the database everything else. */
export class MeiliKeywords extends KeywordEngine {
  private restsUntil = 0;

  constructor(
    private readonly mirror: MeiliMirror,
    private readonly fallback: KeywordEngine,
  ) {
    super();
  }

  async search(selection: Selection, query: Query): Promise<KeywordResults> {
    const languages = selection.lexicons.map(({ language }) => language);
    const words = weighWords(query, languageOf(query, languages));
    const hits = suitsMeilisearch(selection, query, words) ? await this.ask(selection, words) : [];
    // The database also finds words by their stem and their sound.
    if (hits.length === 0) return this.fallback.search(selection, query);

    const matches = hits.map(({ entryId, ordinal, _rankingScore = 0 }) => {
      return { entryId, ordinal, score: Math.max(LOWEST_SCORE, _rankingScore) };
    });
    const found = new Set(hits.flatMap((hit) => matchedTexts(hit, words.at(-1)!.isPrefix)));
    const weights = [...found].flatMap((text) => splitWords(text).map(({ word }) => [word, 1] as const));
    return { matches: Scores.of(matches), fullScore: 1, sought: { words: new Map(weights), phrases: [] } };
  }

  private async ask({ scope, entryIds }: Selection, words: WeightedWord[]): Promise<Hit<PassageDocument>[]> {
    if (Date.now() < this.restsUntil || !(await this.mirror.isInStep(scope.workspaceId))) return [];
    // Meilisearch takes the last word as a prefix unless something follows it.
    const text = words.map(({ word }) => word).join(' ') + (words.at(-1)!.isPrefix ? '' : ' ');
    try {
      return await this.mirror.index.search(text, scope.workspaceId, entryIds);
    } catch (error) {
      log.warn({ err: error }, 'Meilisearch did not answer, so the database is searched for now');
      this.restsUntil = Date.now() + REST_AFTER_FAILURE_MS;
      return [];
    }
  }
}

/** Meilisearch cannot follow a phrase into the next passage, tell speakers apart, or tell `C++` from `C#`. */
function suitsMeilisearch({ turns, entryIds }: Selection, query: Query, words: WeightedWord[]): boolean {
  const isPlain = query.phrases.length === 0 && !hasExclusions(query) && turns === undefined;
  const fits = words.length > 0 && words.length <= MAX_WORDS && (entryIds?.size ?? 0) <= MAX_ENTRIES_IN_FILTER;
  return isPlain && fits && words.every(({ word }) => /^[\p{L}\p{M}\p{N}]+$/u.test(word));
}

/** Positions count bytes, and cover only the typed part of a word that was found by its start. */
function matchedTexts({ text, _matchesPosition }: Hit<PassageDocument>, completes: boolean): string[] {
  const bytes = Buffer.from(text);
  return (_matchesPosition?.text ?? []).map(({ start, length }) => {
    const rest = completes ? /^[\p{L}\p{M}\p{N}]*/u.exec(bytes.toString('utf8', start + length))![0] : '';
    return bytes.toString('utf8', start, start + length) + rest;
  });
}
