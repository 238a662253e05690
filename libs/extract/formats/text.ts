import type { Extractor } from '../extraction.js';
import { Outline } from '../outline.js';
import { readText } from '../read-text.js';
import { unwrapLines } from '../unwrap.js';

export const extract: Extractor = async (path) => {
  const outline = new Outline();
  for (const paragraph of (await readText(path)).split(/\n[^\S\n]*\n/)) outline.addParagraph(paragraph);
  const extraction = outline.toDocumentOrTranscript();
  const segments = extraction.segments.map((segment) => ({ ...segment, text: unwrapLines(segment.text) }));
  return { ...extraction, segments };
};
