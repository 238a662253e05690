import { type Command, Option } from 'commander';
import { itemRoutes, ItemStatus } from '#libs/contracts/items';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { findCollection } from '../find.js';
import { wholeNumber } from '../options.js';
import { printJson } from '../print.js';
import { describeItem } from '../watch-items.js';

export function registerList(program: Command): void {
  clientCommand(program, 'list')
    .description('list items, newest first')
    .option('-c, --collection <name or id>', 'this collection alone')
    .addOption(new Option('--status <status>').choices(ItemStatus.options))
    .option('-n, --limit <count>', 'how many items', wholeNumber, 50)
    .action(async (options: ClientOptions & { collection?: string; status?: string; limit: number }) => {
      const api = await connect(options);
      const collectionId = await findCollection(api, options.collection);
      const page = await api.call(itemRoutes.list, {
        query: { collectionId, status: options.status, limit: options.limit },
      });
      if (options.json) return printJson(page);
      for (const item of page.items) console.log(describeItem(item));
      console.error(`${page.items.length} of ${page.total}`);
    });
}
