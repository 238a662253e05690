// Names voices from what is said as a recording opens. A wrong name is worse than a number, so any doubt gives none.
import type { Segment } from '../contracts/location.js';
import type { Voices } from './group-voices.js';

interface Line {
  text: string;
  start: number;
  voice: number | undefined;
  isSure: boolean;
}

const OPENING_SECONDS = 300;
/** A guest who is presented speaks within this time. */
const REPLY_SECONDS = 60;
/** Someone who says less of a two-voice recording than this may be an announcer, and not its guest. */
const GUEST_SHARE = 0.25;

const WORD = String.raw`\p{Lu}(?:['’]\p{Lu})?\p{Ll}[\p{L}-]{0,24}`;
/** What follows must close the name: "I'm Ann Lee's producer" and "I'm Ann Lee for a day" give none. */
const NAME = String.raw`((?:(?:Dr|Prof)\. )?${WORD}(?: ${WORD}){0,2})(?=[.!,]|$| (?:and|from|with|here)\b)`;
const LEAD_IN = String.raw`(?:^|^(?:And|So) |^[^"“]{0,80}?(?:[,!] |, and ))`;
const STATES_NAME = new RegExp(
  String.raw`${LEAD_IN}(?:[Mm]y name(?: is|['’]s)|(?:I['’]m|I am|[Tt]his is) your (?:co-?)?host,?) ${NAME}`,
  'u',
);
const SAYS_I_AM = new RegExp(String.raw`${LEAD_IN}(?:I['’]m|I am) ${NAME}`, 'u');
const PRESENTS = new RegExp(
  String.raw`\b(?:(?:[Mm]y|[Oo]ur|[Tt]oday['’]s) guest(?: today| this week)? is|(?:I['’]m|I am) joined(?: today)? by|[Jj]oining me(?: today)? is) ${NAME}(.*\band (?:also )?\p{Lu}\p{Ll})?`,
  'u',
);
const GREETS = /^(?:hi|hello|hey|welcome|good (?:morning|afternoon|evening)|you['’]re listening)\b/i;
const DESCRIBES =
  /\b(?:American|Canadian|Australian|African|Asian|Indian|European|British|Irish|Catholic|Orthodox|Jewish)$/;
const REPORTS =
  /\b(?:said|says?|saying|goes|went|told|tells?|asked|wrote|writes|reads?|like|imagine|pretend|if|(?:last|next) (?:week|time|episode))\b/i;

/** The name of each voice, where there is one. `people` are those whom the feed lists for the episode. */
export function introducedNames(
  segments: readonly Segment[],
  { voiceOf, isSure, voices }: Voices,
  people: readonly string[],
): (string | undefined)[] {
  const lines = segments
    .map(({ text, start = 0 }, index): Line => ({ text, start, voice: voiceOf[index], isSure: isSure[index]! }))
    .filter(({ start }) => start < OPENING_SECONDS);
  const claims = voices.map(() => new Set<string>());
  const total = voices.reduce((sum, { seconds }) => sum + seconds, 0);

  for (const [index, line] of lines.entries()) {
    const before = lines.slice(Math.max(0, index - 2), index);
    if (line.voice === undefined || !line.isSure) continue;
    const own = ownName(line, before, people);
    if (own) claims[line.voice]!.add(own);
    const other = 1 - line.voice;
    if (voices.length !== 2 || voices[other]!.seconds < GUEST_SHARE * total) continue;
    // Someone who has spoken before the guest is presented may be a second host.
    const first = lines.find(({ voice }) => voice === other);
    const replies = first && first.start > line.start && first.start < line.start + REPLY_SECONDS;
    const guest = replies && presentedName(line, people);
    if (guest) claims[other]!.add(guest);
  }

  const names = claims.map((claimed) => {
    const [fullest] = [...claimed].sort((a, b) => b.length - a.length);
    return [...claimed].every((name) => `${fullest} `.startsWith(`${name} `)) ? fullest : undefined;
  });
  return names.map((name, voice) =>
    claims.some((claimed, other) => other !== voice && name !== undefined && claimed.has(name)) ? undefined : name,
  );
}

function ownName({ text }: Line, before: readonly Line[], people: readonly string[]): string | undefined {
  const stated = STATES_NAME.exec(text);
  const match = stated ?? SAYS_I_AM.exec(text);
  if (!match?.[1] || REPORTS.test(match[0]) || REPORTS.test(before.at(-1)?.text ?? '')) return undefined;
  const listed = listedAs(match[1], people);
  if (listed || stated) return listed ?? match[1];
  // Much else has the shape of a name after "I'm", but seldom just after a greeting.
  const greets = [text, ...before.map((line) => line.text)].some((said) => GREETS.test(said));
  return greets && match[1].includes(' ') && !DESCRIBES.test(match[1]) ? match[1] : undefined;
}

function presentedName({ text }: Line, people: readonly string[]): string | undefined {
  const [, name, second] = PRESENTS.exec(text) ?? [];
  if (!name || second || REPORTS.test(text)) return undefined;
  return listedAs(name, people) ?? (name.includes(' ') ? name : undefined);
}

/** The one listed person whom a heard name can mean: by the first name alone, or by a spelling that is near. */
function listedAs(heard: string, people: readonly string[]): string | undefined {
  const plain = (name: string): string => name.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const [said, isFull] = [plain(heard), heard.includes(' ')];
  const fitting = people.filter((person) =>
    isFull ? editsBetween(said, plain(person)) <= said.length / 4 : plain(person).split(' ')[0] === said,
  );
  return fitting.length === 1 ? fitting[0] : undefined;
}

function editsBetween(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + Number(a[i] !== b[j])));
    row = next;
  }
  return row.at(-1)!;
}
