import { CommandFailure } from './failure.js';

/** The one entry that the user meant, by its id or by any of its names. */
export function pickOne<Entry extends { id: string }>(
  noun: string,
  typed: string,
  entries: Entry[],
  namesOf: (entry: Entry) => string[],
): Entry {
  const isMeant = (entry: Entry): boolean =>
    [entry.id, ...namesOf(entry)].some((name) => name.toLowerCase() === typed.trim().toLowerCase());
  const [only, ...others] = entries.filter(isMeant);
  if (!only) throw new CommandFailure(`There is no ${noun} "${typed}".`);
  if (others.length === 0) return only;
  const ids = [only, ...others].map(({ id }) => id).join(', ');
  throw new CommandFailure(`"${typed}" fits more than one ${noun}. Give an id: ${ids}.`);
}
