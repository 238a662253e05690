import { MEGABYTE } from '../units/bytes.js';

/** Each is above what people really bring. docs/formats.md lists them. */
export const LIMITS = {
  /** Text, Markdown, HTML, CSV and transcripts. The whole of "War and Peace" is 3 MB. */
  textBytes: 50 * MEGABYTE,
  /** PDF, office files, books and images, whose size is mostly pictures. */
  documentBytes: 500 * MEGABYTE,
  characters: 50_000_000,
  pages: 10_000,
  imagePixels: 150_000_000,
  /** Parts inside one DOCX, PPTX, ODT or EPUB file. */
  packageEntries: 50_000,
  /** The unpacked size of such a file's text parts. Its pictures are never unpacked. */
  packageTextBytes: 300 * MEGABYTE,
  memoryBytes: 3072 * MEGABYTE,
  /** How long a parser may go without finishing a page. */
  stallSeconds: 180,
} as const;
