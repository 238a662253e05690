import { z } from 'zod';
import { ItemFailure } from '../contracts/item-failure.js';
import type { Chapter } from '../contracts/location.js';
import { normaliseLabel } from '../text/normalise.js';
import { parseJson } from './parse-json.js';
import { JsonTime } from './transcript/json-time.js';

const Entry = z.object({ startTime: JsonTime, endTime: JsonTime, title: z.string(), toc: z.unknown().optional() });
const ChaptersFile = z.object({ chapters: z.array(Entry.optional().catch(undefined)) });

/** Reads a Podcasting 2.0 chapters file. Entries with no title, or marked `toc: false`, only change the artwork. */
export function parseChapters(text: string): Chapter[] {
  const file = ChaptersFile.safeParse(parseJson(text));
  if (!file.success) throw new ItemFailure('unsupported_format', 'This JSON file has no list of "chapters".');
  const chapters = file.data.chapters
    .flatMap((entry) => {
      const title = normaliseLabel(entry?.title);
      if (!title || entry?.startTime === undefined || entry.toc === false) return [];
      return [{ title, start: entry.startTime, end: entry.endTime }];
    })
    .toSorted((a, b) => a.start - b.start);
  return chapters.map((chapter, index) => ({ ...chapter, end: chapter.end ?? chapters[index + 1]?.start }));
}
