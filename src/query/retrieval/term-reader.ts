import sql from 'sql-template-tag';
import { type Reading, scoreTerms, SHORT_ITEM, type Term } from '#libs/search/bm25';
import type { Posting } from '#libs/search/postings';
import type { WeightedWord } from '#libs/search/query';
import { withinTurns } from '#libs/search/turns';
import { isUnspaced } from '#libs/text/words';
import { findGuesses, startsWith } from './guesses.js';
import type { Selection } from './selection.js';
import { countOf, type IndexedWord, isFormOf, type WordIndex } from './word-index.js';

/** A query's word with all that stands for it in the index. */
export interface WordTerm extends Term {
  typed: WeightedWord;
  indexed: IndexedWord[];
  /** What was found for it, to be highlighted. */
  found: { words: string[]; phrases: string[][] };
}

const OTHER_FORM = 0.8;
const COMPLETION = 0.7;
const MAX_COMPLETIONS = 20;
const WRITTEN_APART = 0.8;
/** Guesses are made for a word that at most this many passages have; in a long query, for one that none has. */
const RARE = 20;
const SHORT_QUERY = 4;
const MAX_GUESSED_WORDS = 6;
/**
 * How many passages' postings are read in full. Words beyond it are common ones, and are read only for the items in
 * which the rarer words score best.
 */
const READING_BUDGET = 12_000;
const LEADING_ITEMS = 300;

/** Reads the postings for the words of one query. */
export class TermReader {
  constructor(private readonly selection: Selection) {}

  async read(words: readonly WeightedWord[], index: WordIndex): Promise<WordTerm[]> {
    const terms = await this.lookUp(words);
    const [rare, common] = this.splitAtBudget(terms);
    await this.readForms(rare, index);
    const isRare = (term: WordTerm): boolean => passagesIn(term.forms) <= (words.length <= SHORT_QUERY ? RARE : 0);
    await this.readGuesses(rare.filter(isRare).slice(0, MAX_GUESSED_WORDS), index);

    if (common.length > 0) {
      const leaders = scoreTerms(rare, this.selection.statistics).bestOfEachEntry();
      const leaderIds = leaders.slice(0, LEADING_ITEMS).map(({ entryId }) => entryId);
      // With too few leaders, the common words have to fill the pages.
      const narrows = leaders.length >= LEADING_ITEMS;
      await this.readForms(common, narrows ? index.within(leaderIds) : index);
      if (narrows) for (const term of common) term.frequency = this.estimateFrequency(term);
    }
    return terms;
  }

  /** With a speaker chosen, only what they said. */
  spoken(postings: Posting[]): Posting[] {
    return this.selection.turns ? withinTurns(postings, this.selection.turns) : postings;
  }

  private async lookUp(words: readonly WeightedWord[]): Promise<WordTerm[]> {
    const index = this.selection.words;
    const forms = await index.findForms(words.map(({ word }) => word));
    const completions = await index.findWhere(
      words
        .filter(({ isPrefix }) => isPrefix)
        .map(({ word }) => sql`${startsWith('word', word)} ORDER BY passage_count DESC, id LIMIT ${MAX_COMPLETIONS}`),
    );
    return words.map((typed) => {
      const own = isDotted(typed) ? [] : forms.filter((form) => isFormOf(typed.word, form));
      const completed = typed.isPrefix ? completions.filter(({ id }) => !own.some((form) => form.id === id)) : [];
      const found = { words: [], phrases: [] };
      return { typed, weight: typed.weight, indexed: [...own, ...completed], forms: [], guesses: [], found };
    });
  }

  private splitAtBudget(terms: readonly WordTerm[]): [WordTerm[], WordTerm[]] {
    const rarestFirst = terms.toSorted((a, b) => countOf(a.indexed) - countOf(b.indexed));
    let passages = 0;
    const rare = rarestFirst.filter((term) => {
      const isFirst = passages === 0;
      passages += countOf(term.indexed) * this.selection.share;
      // The budget goes by the whole workspace's counts, of which a visitor may learn nothing.
      return isFirst || passages <= READING_BUDGET || !this.selection.scope.isWholeWorkspace;
    });
    return [rare, rarestFirst.slice(rare.length)];
  }

  /** The rate at which the word is in passages, raised because a short item that has it anywhere counts in full. */
  private estimateFrequency({ indexed }: WordTerm): number {
    const { passageCount, itemCount } = this.selection.statistics;
    const rate = Math.min(1, (countOf(indexed) * this.selection.share) / passageCount);
    const itemsAreShort = passageCount / itemCount <= SHORT_ITEM;
    return passageCount * (itemsAreShort ? 1 - (1 - rate) ** Math.sqrt(passageCount / itemCount) : rate);
  }

  private async readForms(terms: readonly WordTerm[], index: WordIndex): Promise<void> {
    const postings = await index.read(terms.flatMap(({ indexed }) => indexed));
    for (const term of terms) {
      for (const form of term.indexed) {
        const factor = form.word === term.typed.word ? 1 : isFormOf(term.typed.word, form) ? OTHER_FORM : COMPLETION;
        if (this.add(term.forms, postings.get(form.id), factor)) term.found.words.push(form.word);
      }
      // As a phrase, `example.com` is also found in "www.example.com", and `node.js` in "node JS".
      if (isDotted(term.typed)) await this.addPhrase(term, term.forms, term.typed.atoms, 1, index);
    }
  }

  private async readGuesses(terms: readonly WordTerm[], index: WordIndex): Promise<void> {
    const typedWords = terms.map(({ typed }) => typed.word);
    const guesses = await findGuesses(this.selection, typedWords);
    const postings = await index.read([...guesses.values()].flat().map(({ word }) => word));
    for (const term of terms) {
      const isAsTyped = term.found.words.includes(term.typed.word);
      for (const { word, factor, bySound } of guesses.get(term.typed.word)!) {
        if (isFormOf(term.typed.word, word) && isAsTyped) continue;
        const found = postings.get(word.id)?.filter(({ entry }) => entry.isSpeech || !bySound);
        if (this.add(term.guesses, found, factor)) term.found.words.push(word.word);
      }
      for (const atoms of await writtenApart(term.typed, index)) {
        await this.addPhrase(term, term.guesses, atoms, WRITTEN_APART, index);
      }
    }
  }

  private async addPhrase(
    term: WordTerm,
    to: Reading[],
    atoms: string[],
    factor: number,
    index: WordIndex,
  ): Promise<void> {
    if (this.add(to, await index.readPhrase(atoms), factor)) term.found.phrases.push(atoms);
  }

  private add(readings: Reading[], found: Posting[] = [], factor: number): boolean {
    const postings = this.spoken(found);
    if (postings.length > 0) readings.push({ postings, factor });
    return postings.length > 0;
  }
}

function isDotted({ word, atoms }: WeightedWord): boolean {
  return atoms.length > 1 && !isUnspaced(word);
}

export function passagesIn(readings: readonly Reading[]): number {
  let passages = 0;
  for (const { postings } of readings) for (const { passageCount } of postings) passages += passageCount;
  return passages;
}

/** How else a word may be written: "example dot com" as it is spoken, or "chain saw" for `chainsaw`. */
async function writtenApart(typed: WeightedWord, index: WordIndex): Promise<string[][]> {
  const { word, atoms } = typed;
  if (isDotted(typed)) return [atoms.flatMap((atom) => ['dot', atom]).slice(1), [atoms.join('')]];
  if (!/^[a-z]{6,24}$/.test(word)) return [];
  const pairs = Array.from({ length: word.length - 4 }, (_, index) => [
    word.slice(0, index + 3),
    word.slice(index + 3),
  ]);
  const known = new Set((await index.find(pairs.flat())).map((half) => half.word));
  return pairs.filter((halves) => halves.every((half) => known.has(half)));
}
