import type { Chapter, Segment } from '../contracts/location.js';
import type { Extraction } from './extraction.js';
import { readTypedTranscript } from './transcript/typed.js';

/** Anything longer is a paragraph that was given a heading's style. */
const MAX_HEADING_LENGTH = 200;

/** Collects a document's paragraphs in order, each under the heading that came last. */
export class Outline {
  readonly segments: Segment[] = [];
  readonly chapters: Chapter[] = [];
  page?: number;
  section?: string;

  /** A heading is a segment too, so that its words can be found. */
  addHeading(text: string): void {
    const title = text.replace(/\s+/g, ' ').trim();
    if (title && title.length <= MAX_HEADING_LENGTH) this.startSection(title);
    this.addParagraph(title);
  }

  startSection(title: string): void {
    this.section = title;
    this.chapters.push({ title, section: title, page: this.page });
  }

  addParagraph(text: string): void {
    if (text.trim()) this.segments.push({ text: text.trim(), page: this.page, section: this.section });
  }

  addRow(cells: string[]): void {
    const texts = cells.map((cell) => cell.replace(/\s+/g, ' ').trim());
    const filled = texts.slice(0, texts.findLastIndex(Boolean) + 1);
    const isLabelAndValue = filled.length === 2 && filled[0]?.endsWith(':');
    this.addParagraph(filled.join(isLabelAndValue ? ' ' : ' | '));
  }

  toDocument(title?: string): Extraction {
    return { kind: 'document', segments: this.segments, chapters: this.chapters, title, warnings: [] };
  }

  /** For formats in which people type up interviews. */
  toDocumentOrTranscript(title?: string): Extraction {
    const transcript = readTypedTranscript(this.segments);
    if (!transcript) return this.toDocument(title);
    const chapters = transcript.segments.flatMap(({ text, section, start }) =>
      text === section ? [{ title: section, section, start }] : [],
    );
    return { ...transcript, title, chapters };
  }
}
