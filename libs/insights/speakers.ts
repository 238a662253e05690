import type { Segment } from '../contracts/location.js';

/** What the speakers are called, in lower case: each name whole, its parts, and a handle such as "jsmith". */
export function namesOfSpeakers(sentences: readonly Segment[]): Set<string> {
  const speakers = new Set(sentences.flatMap(({ speaker }) => speaker?.toLowerCase() ?? []));
  return new Set(
    [...speakers].flatMap((speaker) => {
      const parts = speaker.split(' ');
      return parts.length > 1 ? [speaker, ...parts, speaker.charAt(0) + (parts.at(-1) ?? '')] : parts;
    }),
  );
}
