import type { Passage } from '../text/passage.js';
import { firstEndingAfter } from '../text/range.js';
import { splitWords, type Word } from '../text/words.js';
import { atomsOf, speakerWord } from './atoms.js';
import { PostingWriter, TITLE } from './postings.js';

/** Turns an item's passages, added in order, into the postings of each of its words. */
export class Inverter {
  readonly words = new Map<string, PostingWriter>();
  passageCount = 0;
  length = 0;

  constructor(title: string) {
    this.record(TITLE, { text: title, spans: [] });
  }

  add(passage: Passage): void {
    this.length += this.record(this.passageCount++, passage);
  }

  private record(ordinal: number, { text, spans }: Passage): number {
    const positions = new Map<string, number[]>();
    const place = (word: string, position: number): void => {
      const known = positions.get(word);
      if (known) known.push(position);
      else positions.set(word, [position]);
    };

    const atoms: Word[] = [];
    for (const word of splitWords(text)) {
      const parts = atomsOf(text, word);
      if (parts[0] !== word) place(word.word, atoms.length);
      for (const part of parts) place(part.word, atoms.push(part) - 1);
    }
    for (const [speaker, turns] of turnsBySpeaker(spans, atoms)) positions.set(speaker, turns);

    for (const [word, found] of positions) {
      if (!this.words.has(word)) this.words.set(word, new PostingWriter());
      this.words.get(word)!.add({ ordinal, length: atoms.length, positions: found });
    }
    return atoms.length;
  }
}

/** A speaker's positions come in pairs: where a turn starts, and where it ends. */
function turnsBySpeaker(spans: Passage['spans'], atoms: readonly Word[]): Map<string, number[]> {
  const speakers = new Map<string, number[]>();
  for (const { speaker, from, to } of spans) {
    if (!speaker) continue;
    const word = speakerWord(speaker);
    const turns = speakers.get(word) ?? [];
    const start = firstEndingAfter(atoms, from);
    if (turns.at(-1) === start) turns.pop();
    else turns.push(start);
    turns.push(firstEndingAfter(atoms, to));
    speakers.set(word, turns);
  }
  return speakers;
}
