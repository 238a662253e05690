import type { Command } from 'commander';
import { publicRoutes } from '#libs/contracts/workspaces';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { findCollection } from '../find.js';
import { printable, printJson } from '../print.js';

export function registerShare(program: Command): void {
  clientCommand(program, 'share <collection>')
    .description('let anyone search and ask a collection without an account, and print its link')
    .option('--off', 'make it private again')
    .action(async (nameOrId: string, options: ClientOptions & { off?: boolean }) => {
      const api = await connect(options);
      const id = (await findCollection(api, nameOrId)) ?? nameOrId;
      const collection = await api.call(publicRoutes.setVisibility, {
        params: { id },
        body: { isPublic: !options.off },
      });
      if (options.json) return printJson(collection);
      console.error(`"${printable(collection.name)}" is ${collection.isPublic ? 'public' : 'private'}.`);
      // A server of release 0.1.0 gives no link.
      if (collection.isPublic) console.log(collection.link ?? `${api.origin}/listen/${id}`);
    });
}
