import type { Command } from 'commander';
import { insightRoutes, type SimilarItem } from '#libs/contracts/insights';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { findCollection, findItem } from '../find.js';
import { wholeNumber } from '../options.js';
import { printable, printJson, source } from '../print.js';

export function registerSimilar(program: Command): void {
  clientCommand(program, 'similar <items...>')
    .description('find items like one or several, each given by its id or part of its title')
    .option('-c, --collection <name or id>', 'look in this collection alone')
    .option('-n, --limit <count>', 'how many items', wholeNumber, 3)
    .action(async (liked: string[], options: ClientOptions & { collection?: string; limit: number }) => {
      const api = await connect(options);
      const itemIds = await Promise.all(liked.map((item) => findItem(api, item)));
      const collectionId = await findCollection(api, options.collection);
      const result = await api.call(insightRoutes.recommend, { body: { itemIds, collectionId, limit: options.limit } });
      if (options.json) printJson(result);
      else printSimilar(api.origin, result.items);
    });
}

export function printSimilar(origin: string, items: SimilarItem[]): void {
  if (items.length === 0) console.log('Nothing similar was found.');
  for (const { item, sharedTopics } of items) {
    console.log(source(origin, { itemId: item.id, title: item.title }));
    if (sharedTopics.length > 0) console.log(`  Also about ${printable(sharedTopics.join(', '))}`);
  }
}
