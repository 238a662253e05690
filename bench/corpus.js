import { splitSentences } from '#libs/text/sentences';
import { textsIn } from './inputs.js';

/** Sentences are drawn from this many neighbours, so that a passage stays on one topic as a real one does. */
const NEIGHBOURHOOD = 40;

/** Makes any amount of text, with no passage repeated, by drawing sentences from the texts in a folder. It is seeded. */
export class Corpus {
  #state = 1;

  constructor(folder) {
    this.sources = textsIn(folder).map(({ text }) => {
      const plain = text.replace(/^\*\*[^*\n]+\*\*/gm, '').replace(/[*#_`[\]\\"]/g, '');
      return splitSentences(plain).map(({ from, to }) => plain.slice(from, to).replace(/\s+/g, ' '));
    });
  }

  #below(limit) {
    this.#state = (this.#state * 48_271) % 2_147_483_647;
    return this.#state % limit;
  }

  #source() {
    return this.sources[this.#below(this.sources.length)];
  }

  paragraphs(count, sentences = this.#source()) {
    return Array.from({ length: count }, () => {
      const first = this.#below(sentences.length);
      let paragraph = '';
      while (paragraph.length < 450)
        paragraph += `${sentences[(first + this.#below(NEIGHBOURHOOD)) % sentences.length]} `;
      return paragraph.trim();
    });
  }

  /** Questions that the texts themselves put. */
  questions(count) {
    const all = this.sources.flat().filter((sentence) => /^(?:What|Why|How) .{30,90}\?$/.test(sentence));
    if (all.length === 0) throw new Error('The texts hold no questions.');
    return Array.from({ length: count }, () => all[this.#below(all.length)]);
  }

  /** Runs of two to nine words, as people type them. */
  queries(count) {
    const queries = [];
    while (queries.length < count) {
      const sentences = this.#source();
      const words = sentences[this.#below(sentences.length)].match(/[\p{L}\p{N}']+/gu) ?? [];
      const length = 2 + this.#below(8);
      const first = this.#below(Math.max(1, words.length - length));
      if (words.length >= length) queries.push(words.slice(first, first + length).join(' '));
    }
    return queries;
  }
}
