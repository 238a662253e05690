// Gathers the uses of names into the things that they name, and gives each its type.
import { groupBy, groupsByKey } from '../lists/group-by.js';
import { isDictionaryWord } from './english.js';
import { isIntroduced, isKnownOrganization, type Setting, typeOfName, type Typing } from './name-types.js';
import { type Candidate, deservesMention, isDemonym, isStrayCapital } from './notability.js';
import type { Sentence } from './sentences.js';
import { listedPairs, type Sighting } from './sightings.js';
import { canBeSite, isCalledSite, isWellKnownSite } from './sites.js';
import { fullNamesOfSpeakers, namesOfSpeakers } from './speakers.js';

export interface Thing extends Candidate, Typing {
  site: boolean;
  sightings: Sighting[];
}

/** A type that won by no more rests on one weak sign. */
const NARROW_MARGIN = 2;
const SUBTITLE = /: .+/;

/** Spellings with the same key are one thing: "Node.js" and "NodeJS", "The Pragmatic Programmer" with or without "The". */
export function mentionKey(name: string): string {
  return name
    .toLowerCase()
    .replace(/^the /, '')
    .replace(/[\s.'’_-]/g, '');
}

/** "Kelsey" and "Hightower" count towards "Kelsey Hightower", unless two people in the item share that name. */
function mergeShortNames(things: Thing[]): Thing[] {
  const people = things.filter(({ type, name }) => type === 'person' && name.includes(' '));
  const bearers = new Map<string, Thing[]>();
  for (const person of people) {
    const parts = person.name.split(' ');
    for (const part of [parts[0] ?? '', parts.at(-1) ?? '']) bearers.set(part, [...(bearers.get(part) ?? []), person]);
  }
  return things.filter((thing) => {
    const [bearer, another] = bearers.get(thing.name) ?? [];
    const isSomethingElse = thing.type !== 'person' && thing.type !== 'other' && thing.margin > NARROW_MARGIN;
    if (!bearer || (isSomethingElse && !bearer.speaks)) return true;
    if (!another) absorb(bearer, thing);
    return false;
  });
}

/** A title is often cut short once it has been given in full. */
function mergeShortTitles(things: Thing[]): Thing[] {
  const books = things.filter(({ type }) => type === 'book');
  return things.filter((thing) => {
    const isTitle = thing.type === 'book' && thing.name.includes(' ');
    const whole = isTitle ? books.filter(({ name }) => name.startsWith(`${thing.name} `)) : [];
    if (whole.length === 1 && whole[0]) absorb(whole[0], thing);
    return whole.length !== 1;
  });
}

function absorb(thing: Thing, other: Thing): void {
  thing.sightings = [...thing.sightings, ...other.sightings].sort((a, b) => a.position - b.position);
}

/** A speaker who is only ever called "Maren" or "mholt" is listed as the transcript labels her: "Maren Holt". */
function nameSpeakersInFull(things: Thing[], sentences: readonly Sentence[]): Thing[] {
  const fullNames = fullNamesOfSpeakers(sentences);
  const byName = groupsByKey(things, ({ name }) => fullNames.get(name.toLowerCase()) ?? name);
  return [...byName].flatMap(([name, same]) => {
    const [first, ...others] = same;
    if (!same.every(({ speaks }) => speaks)) return same;
    for (const other of others) absorb(first, other);
    return Object.assign(first, { name });
  });
}

/** In "Vim, Emacs and Zed", a name that nothing else explains is of the same kind as those beside it. */
function typeByCompany(sightings: readonly Sighting[], things: readonly Thing[]): void {
  const thingOf = new Map(things.flatMap((thing) => thing.sightings.map((sighting) => [sighting, thing])));
  const inListOfSites = new Set(sightings.filter((sighting) => sighting.url ?? isCalledSite(sighting)));
  for (const [beside, sighting] of listedPairs(sightings)) {
    const [known, unknown] = [thingOf.get(beside), thingOf.get(sighting)];
    if (!known || !unknown) continue;
    if (inListOfSites.has(beside) && canBeSite(unknown.type)) {
      inListOfSites.add(sighting);
      unknown.site = true;
    }
    if (known.type === 'website' || unknown.type !== 'other' || unknown.evidence > 0) continue;
    // It may itself be software.
    if (known.type === 'organization' && known.margin <= NARROW_MARGIN) continue;
    const needsFullName = known.type === 'person' || known.type === 'book';
    if (!needsFullName || (known.name.includes(' ') && unknown.name.includes(' '))) unknown.type = known.type;
  }
}

/** Where the talk is of software, so is nearly every coined word that nothing explains. In a history, none is. */
function typeBySubject(things: readonly Thing[]): void {
  for (const thing of things) {
    const isCoined = /^\p{Lu}\p{Ll}{2,}$/u.test(thing.name) && !isDictionaryWord(thing.name.toLowerCase());
    if (thing.type === 'other' && thing.evidence === 0 && isCoined) thing.type = 'product';
  }
}

export function thingsIn(sentences: readonly Sentence[], sightings: readonly Sighting[], setting: Setting): Thing[] {
  const speakers = namesOfSpeakers(sentences);
  const names = new Set(sightings.map(({ name }) => name));
  const singular = (name: string): string =>
    [name.replace(/s$/, ''), name.replace(/(?<=[sx])es$/, '')].find((form) => names.has(form)) ?? name;
  const toThing = (uses: Sighting[]): Thing => {
    const spellings = groupBy(uses, (use) => use.name).sort((a, b) => b.length - a.length);
    const { url, name: written = '' } = spellings[0]?.[0] ?? {};
    // "The Googles of the world" names Google, but "Windows" does not name a window.
    const name = isKnownOrganization(singular(written)) ? singular(written) : written;
    const speaks = speakers.has(name.toLowerCase());
    const typing = url ? { type: 'website' as const, evidence: 0, margin: Infinity } : typeOfName(name, uses, setting);
    const type = speaks ? 'person' : typing.type;
    const site = type === 'website' || (canBeSite(type) && (isWellKnownSite(name) || uses.some(isCalledSite)));
    return { ...typing, name, type, site, introduced: uses.some(isIntroduced), speaks, uses, sightings: uses };
  };

  const spelledAlike = groupBy(sightings, ({ name, url }) =>
    url ? `/${name.toLowerCase()}` : mentionKey(singular(name.replace(SUBTITLE, ''))),
  );
  const merged = nameSpeakersInFull(mergeShortTitles(mergeShortNames(spelledAlike.map(toThing))), sentences);
  const things = merged.filter((thing) => deservesMention(thing, setting.language) && !isDemonym(thing, setting));
  typeByCompany(sightings, things);
  if (setting.isAboutSoftware) typeBySubject(things);
  return things.filter((thing) => thing.site || !isStrayCapital(thing));
}
