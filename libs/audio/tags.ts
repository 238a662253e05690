import type { Chapter } from '../contracts/location.js';

export interface Tags {
  title?: string;
  publishedAt?: Date;
  chapters: Chapter[];
}

type Section = Map<string, string>;

/** Release dates first, then the day of recording. */
const DATE_TAGS = ['tdrl', 'releasedate', 'date_released', 'date', 'creation_time'];
/** Recorders with no clock write 1904, 1970 or 1980. */
const EARLIEST_CREATION_YEAR = 1990;

/** Reads what ffmpeg writes as `ffmetadata`: key=value lines in sections, with backslash escapes. */
export function parseTags(ffmetadata: string): Tags {
  let section: Section = new Map();
  const file = section;
  const chapters: Section[] = [];
  for (const line of ffmetadata.match(/(?:\\[^]|[^\\\n])+/g) ?? []) {
    const [, key, value] = /^([^=\\]+)=([^]*)$/.exec(line) ?? [];
    if (key && value) section.set(key.toLowerCase(), value.replace(/\\([^])/g, '$1'));
    else if (line.startsWith('[')) section = new Map();
    if (line === '[CHAPTER]') chapters.push(section);
  }
  return {
    title: titleOf(file),
    publishedAt: DATE_TAGS.map((tag) => dateOf(file, tag)).find(Boolean),
    chapters: chapters.map(toChapter).sort((a, b) => a.start - b.start),
  };
}

function titleOf(section: Section): string | undefined {
  return section.get('title')?.replace(/\s+/g, ' ').trim() || undefined;
}

/** A year alone is not a date, and is left out rather than turned into the first of January. */
function dateOf(section: Section, tag: string): Date | undefined {
  const text = section.get(tag)?.trim() ?? '';
  const [, year, month, day] = /^(\d{4})-?(\d\d)-?(\d\d)(?:$|[T ])/.exec(text) ?? [];
  const midnight = new Date(`${year}-${month}-${day}T00:00Z`);
  if (midnight.getUTCDate() !== Number(day)) return undefined;
  if (tag === 'creation_time' && Number(year) < EARLIEST_CREATION_YEAR) return undefined;
  const instant = new Date(/T.*(Z|[+-]\d\d:?\d\d)$/.test(text) ? text : midnight);
  return Number.isNaN(instant.getTime()) ? midnight : instant;
}

function toChapter(section: Section, index: number): Chapter & { start: number } {
  const [numerator = 1, denominator = 1000] = section.get('timebase')?.split('/').map(Number) ?? [];
  const seconds = (key: string): number => Math.max(0, (Number(section.get(key) ?? 0) * numerator) / denominator);
  return { title: titleOf(section) ?? `Chapter ${index + 1}`, start: seconds('start'), end: seconds('end') };
}
