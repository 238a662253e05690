import { type Command, Option } from 'commander';
import { ItemKind } from '#libs/contracts/items';
import { type Hit, SearchMode, searchRoutes } from '#libs/contracts/search';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { findCollection, findItem } from '../find.js';
import { wholeNumber } from '../options.js';
import { printable, printJson, source, style } from '../print.js';

interface SearchOptions extends ClientOptions {
  item?: string;
  collection?: string;
  mode: string;
  kind?: string;
  speaker?: string;
  after?: string;
  before?: string;
  group?: boolean;
  limit: number;
}

const EXCERPT = { before: 80, length: 280 };

export function registerSearch(program: Command): void {
  clientCommand(program, 'search <words...>')
    .description('search every word; quote the whole query to use "a phrase" or -word')
    .addOption(new Option('-m, --mode <mode>').choices(SearchMode.options).default('hybrid'))
    .option('-i, --item <title or id>', 'search this item alone')
    .option('-c, --collection <name or id>', 'search this collection alone')
    .addOption(new Option('--kind <kind>').choices(ItemKind.options))
    .option('--speaker <name>', "only this speaker's words")
    .option('--after <date>', 'published on or after this date, such as 2026-03-14')
    .option('--before <date>', 'published before this date')
    .option('-g, --group', 'one hit for each item')
    .option('-n, --limit <count>', 'how many hits', wholeNumber, 10)
    .action(async (words: string[], options: SearchOptions) => {
      const api = await connect(options);
      const { mode, kind, speaker, after, before, limit } = options;
      const itemId = options.item && (await findItem(api, options.item));
      const collectionId = await findCollection(api, options.collection);
      const group = options.group ? 'item' : undefined;
      const results = await api.call(searchRoutes.search, {
        query: { q: words.join(' '), mode, itemId, collectionId, kind, speaker, after, before, group, limit },
      });
      if (options.json) return printJson(results);
      for (const warning of results.warnings) console.error(warning);
      printHits(api.origin, results.hits);
    });
}

export function printHits(origin: string, hits: Hit[]): void {
  if (hits.length === 0) console.log('Nothing was found.');
  else console.log(hits.map((hit) => `${source(origin, { ...hit, ...hit.at })}\n${excerpt(hit)}`).join('\n\n'));
}

/** Whole words around the first highlight. */
function excerpt({ text, highlights }: Hit): string {
  const wanted = (highlights[0]?.[0] ?? 0) - EXCERPT.before;
  const from = wanted > 0 ? text.lastIndexOf(' ', wanted) + 1 : 0;
  const space = text.indexOf(' ', from + EXCERPT.length);
  const to = space < 0 ? text.length : space;
  let shown = from > 0 ? '…' : '';
  let at = from;
  for (const [start, end] of highlights.filter(([start, end]) => start >= from && end <= to)) {
    shown += printable(text.slice(at, start)) + style('yellow', text.slice(start, end));
    at = end;
  }
  return `${shown}${printable(text.slice(at, to))}${to < text.length ? '…' : ''}`.replaceAll('\n', ' ');
}
