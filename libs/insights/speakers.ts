import type { Segment } from '../contracts/location.js';
import { groupsByKey } from '../lists/group-by.js';

/** In lower case: the name whole, its parts, and a handle such as "jsmith". */
function formsOf(speaker: string): string[] {
  const name = speaker.toLowerCase();
  const parts = name.split(' ');
  return parts.length > 1 ? [name, ...parts, name.charAt(0) + (parts.at(-1) ?? '')] : parts;
}

function speakersOf(sentences: readonly Segment[]): string[] {
  return [...new Set(sentences.flatMap(({ speaker }) => speaker ?? []))];
}

/** All that the speakers are called, in lower case. */
export function namesOfSpeakers(sentences: readonly Segment[]): Set<string> {
  return new Set(speakersOf(sentences).flatMap(formsOf));
}

/** The speaker whom each of those names stands for, unless it fits two. A label such as "Speaker 2" is no name. */
export function fullNamesOfSpeakers(sentences: readonly Segment[]): Map<string, string> {
  const forms = speakersOf(sentences)
    .filter((speaker) => speaker.includes(' ') && !/\d/.test(speaker))
    .flatMap((speaker) => formsOf(speaker).map((form) => ({ form, speaker })));
  const byForm = [...groupsByKey(forms, ({ form }) => form)];
  return new Map(byForm.filter(([, same]) => same.length === 1).map(([form, [{ speaker }]]) => [form, speaker]));
}
