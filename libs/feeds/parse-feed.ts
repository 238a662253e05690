import { type Element, isTag, type ParentNode } from 'domhandler';
import { decodeHTMLStrict } from 'entities';
import { allNamed, firstNamed } from '../extract/html/tree.js';
import { normaliseLabel } from '../text/normalise.js';
import { mapInTurns } from '../turns/map-in-turns.js';
import { parseDuration, parseFeedDate, plainText, resolveAddress } from './feed-values.js';
import { attributeOf, contentOf } from './lenient-xml.js';
import { type NoteLink, noteLinks } from './note-links.js';

export interface ListedEpisode {
  guid: string;
  title: string;
  description?: string;
  /** The recording, or for a feed without recordings the entry's page. */
  url: string;
  isRecording: boolean;
  publishedAt?: Date;
  durationSeconds?: number;
  /** The best first. */
  transcripts: string[];
  chapters?: string;
  cover?: string;
  notes: NoteLink[];
  /** Its hosts and guests. */
  people: string[];
}

export interface FeedPage {
  title?: string;
  description?: string;
  language?: string;
  cover?: string;
  movedTo?: string;
  nextPage?: string;
  episodes: ListedEpisode[];
}

const MAX_TITLE = 1000;
const MAX_DESCRIPTION = 4000;
const MAX_TRANSCRIPTS = 5;
const MAX_PEOPLE = 20;
const MAX_NAME = 128;
/** A person without a role is a host. Editors and composers are listed too, but are not heard. */
const SPEAKING_ROLE = /^$|host|guest|narrator|reporter/i;
const EPISODE_TEXTS = ['description', 'content:encoded', 'itunes:summary', 'summary', 'content'];

/** A feed may bind a namespace to any prefix. Those that it fails to declare keep their usual meaning. */
const NAMESPACES: [uri: RegExp, prefix: string][] = [
  [/itunes\.com\/dtds\/podcast/i, 'itunes'],
  [/podcastindex/i, 'podcast'],
  [/w3\.org\/2005\/atom/i, 'atom'],
  [/search\.yahoo\.com\/mrss/i, 'media'],
];
/** Those with speakers and exact times first. The type is only a hint: the content decides how it is read. */
const TRANSCRIPT_PREFERENCE = [/vtt/, /json/, /srt|subrip/, /html/, /^/];
const NOT_A_RECORDING = /^(image|text)\/|pdf/i;

/** Undefined when the document is neither RSS nor Atom. */
export async function parseFeed(document: ParentNode, address: string): Promise<FeedPage | undefined> {
  const root = firstNamed(document, 'rss') ?? firstNamed(document, 'feed') ?? firstNamed(document, 'rdf:rdf');
  return root && new FeedReader(root, address).read();
}

/** The feed that a web page says it has. */
export function advertisedFeed(page: ParentNode, address: string): string | undefined {
  const link = allNamed(page, 'link').find((element) =>
    /^application\/(rss|atom)\+xml/i.test(attributeOf(element, 'type')),
  );
  return resolveAddress(attributeOf(link, 'href'), address);
}

class FeedReader {
  private readonly prefixes = new Map<string, string>();

  constructor(
    private readonly root: Element,
    private readonly address: string,
  ) {
    for (const [name, uri] of Object.entries(root.attribs)) {
      const usual = NAMESPACES.find(([pattern]) => pattern.test(uri))?.[1];
      if (usual && name.startsWith('xmlns:')) this.prefixes.set(name.slice('xmlns:'.length), usual);
    }
  }

  async read(): Promise<FeedPage> {
    const channel = this.first(this.root, 'channel') ?? this.root;
    const elements = [...allNamed(this.root, 'item'), ...allNamed(this.root, 'entry')];
    const regulars = this.people(channel);
    const entries = (await mapInTurns(elements, (entry) => this.episode(entry, regulars) ?? [])).flat();
    const recordings = entries.filter(({ isRecording }) => isRecording);
    return {
      title: this.title(channel),
      description: this.description(channel, 'description', 'itunes:summary', 'subtitle'),
      language: /^([a-z]{2})\b/.exec(
        (this.text(channel, 'language') || attributeOf(this.root, 'xml:lang')).toLowerCase(),
      )?.[1],
      cover:
        this.cover(channel) ?? this.url(this.text(this.first(channel, 'image'), 'url') || this.text(channel, 'logo')),
      movedTo: resolveAddress(this.text(channel, 'itunes:new-feed-url')),
      nextPage: this.url(attributeOf(this.links(channel, 'next')[0], 'href')),
      // A podcast's posts without audio are announcements. A blog has nothing but its pages.
      episodes: recordings.length > 0 ? recordings : entries,
    };
  }

  private episode(entry: Element, regulars: string[]): ListedEpisode | undefined {
    const recording = this.recording(entry);
    const url =
      recording ?? this.url(this.text(entry, 'link') || attributeOf(this.links(entry, 'alternate')[0], 'href'));
    if (!url) return undefined;
    return {
      guid: this.text(entry, 'guid', 'id') || url,
      title: this.title(entry) ?? 'Untitled',
      description: this.description(entry, ...EPISODE_TEXTS),
      url,
      isRecording: recording !== undefined,
      publishedAt: parseFeedDate(this.text(entry, 'pubdate', 'published', 'dc:date', 'updated')),
      durationSeconds: parseDuration(this.text(entry, 'itunes:duration')),
      transcripts: this.transcripts(entry),
      chapters: this.url(attributeOf(this.first(entry, 'podcast:chapters'), 'url')),
      cover: this.cover(entry),
      notes: recording ? this.noteLinks(entry) : [],
      // Many feeds list only the guests with an episode, though its list is meant to replace the show's.
      people: [...new Set([...this.people(entry), ...regulars])],
    };
  }

  private people(parent: Element): string[] {
    return this.all(parent, 'podcast:person')
      .filter((person) => SPEAKING_ROLE.test(attributeOf(person, 'role')))
      .slice(0, MAX_PEOPLE)
      .flatMap((person) => normaliseLabel(plainText(contentOf(person), MAX_NAME)) ?? []);
  }

  private recording(entry: Element): string | undefined {
    const typeOf = (element: Element): string => attributeOf(element, 'type');
    const media = this.all(entry, 'media:content').filter((element) => /^(audio|video)\//.test(typeOf(element)));
    return [...this.all(entry, 'enclosure'), ...this.links(entry, 'enclosure'), ...media]
      .filter((element) => !NOT_A_RECORDING.test(typeOf(element)))
      .sort((a, b) => Number(typeOf(a).startsWith('video')) - Number(typeOf(b).startsWith('video')))
      .map((element) => this.url(attributeOf(element, 'url') || attributeOf(element, 'href')))
      .find(Boolean);
  }

  private transcripts(entry: Element): string[] {
    const tags = this.all(entry, 'podcast:transcript');
    const spoken = attributeOf(tags[0], 'language');
    // Tags in a language other than the first one's are translations.
    const rank = (tag: Element): number =>
      TRANSCRIPT_PREFERENCE.findIndex((type) => type.test(attributeOf(tag, 'type'))) +
      (attributeOf(tag, 'language') === spoken ? 0 : TRANSCRIPT_PREFERENCE.length);
    return tags
      .sort((a, b) => rank(a) - rank(b))
      .flatMap((tag) => this.url(attributeOf(tag, 'url')) ?? [])
      .slice(0, MAX_TRANSCRIPTS);
  }

  /** A title is text, so "Why <div> is not enough" keeps its tag; but many are escaped twice. */
  private title(parent: Element): string | undefined {
    const text = this.text(parent, 'title', 'itunes:title');
    const isMarkup = /html/.test(attributeOf(this.first(parent, 'title'), 'type'));
    return normaliseLabel(isMarkup ? plainText(text, MAX_TITLE) : decodeHTMLStrict(text).slice(0, MAX_TITLE));
  }

  private description(parent: Element, ...names: string[]): string | undefined {
    return plainText(this.text(parent, ...names), MAX_DESCRIPTION) || undefined;
  }

  /** Hosts often give a short description and the whole notes apart. Whichever has the most links is the notes. */
  private noteLinks(entry: Element): NoteLink[] {
    return EPISODE_TEXTS.map((name) => noteLinks(this.text(entry, name))).reduce((most, links) =>
      links.length > most.length ? links : most,
    );
  }

  private cover(parent: Element): string | undefined {
    return this.url(attributeOf(this.first(parent, 'itunes:image'), 'href'));
  }

  private links(parent: Element, relation: string): Element[] {
    const links = [...this.all(parent, 'atom:link'), ...this.all(parent, 'link')];
    return links.filter((link) => link.attribs.href && (attributeOf(link, 'rel') || 'alternate') === relation);
  }

  private url(address: string): string | undefined {
    return resolveAddress(address, this.address);
  }

  /** The content of the first of the named children that has any. */
  private text(parent: Element | undefined, ...names: string[]): string {
    for (const name of names) {
      const content = contentOf(this.first(parent, name));
      if (content) return content;
    }
    return '';
  }

  private first(parent: Element | undefined, name: string): Element | undefined {
    return this.all(parent, name)[0];
  }

  private all(parent: Element | undefined, name: string): Element[] {
    return (parent?.children ?? []).filter(isTag).filter((child) => this.usualName(child) === name);
  }

  private usualName({ name }: Element): string {
    const [prefix = '', local] = name.split(':');
    return local ? `${this.prefixes.get(prefix) ?? prefix}:${local}` : name;
  }
}
