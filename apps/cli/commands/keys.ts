import type { Command } from 'commander';
import { type KeyScope, SCOPES } from '#libs/contracts/access';
import type { ApiClient } from '#libs/contracts/client';
import { type ApiKey, keyRoutes } from '#libs/contracts/keys';
import { allPages } from '../all-pages.js';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { pickOne } from '../pick-one.js';
import { printable, printJson } from '../print.js';
import { printTable } from '../table.js';

const commaList = (text: string): string[] => text.split(/[\s,]+/).filter(Boolean);

function listKeys(api: ApiClient): Promise<ApiKey[]> {
  return allPages(
    (query) => api.call(keyRoutes.list, { query }),
    ({ keys }) => keys,
  );
}

export function registerKeys(program: Command): void {
  const keys = program.command('keys').description('create, list and revoke API keys');

  clientCommand(keys, 'create <name>')
    .description('create a key, and print it this once')
    .option('--scopes <list>', `some of ${SCOPES.join(', ')}`, commaList, ['read'])
    .option('--expires <date>', 'as in 2027-06-30')
    .option('--allow <addresses>', 'the IP addresses or ranges that may use it', commaList)
    .action(
      async (name: string, options: ClientOptions & { scopes: KeyScope[]; expires?: string; allow?: string[] }) => {
        const body = { name, scopes: options.scopes, expiresAt: options.expires, allowedAddresses: options.allow };
        const created = await (await connect(options)).call(keyRoutes.create, { body });
        if (options.json) return printJson(created);
        console.log(created.key);
        console.error('Keep it now: it is not shown again.');
      },
    );

  clientCommand(keys, 'list')
    .description('list keys, newest first')
    .action(async (options: ClientOptions) => {
      const all = await listKeys(await connect(options));
      if (options.json) return printJson({ keys: all });
      printTable(
        ['Key', 'Name', 'Scopes', 'Status', 'Requests', 'Last used'],
        all.map((key) => [key.prefix, key.name, key.scopes.join(','), key.status, key.requestCount, key.lastUsedAt]),
      );
    });

  clientCommand(keys, 'revoke <key>')
    .description('revoke a key, given its name, its first characters as listed, or its id')
    .action(async (typed: string, options: ClientOptions) => {
      const api = await connect(options);
      const live = (await listKeys(api)).filter(({ status }) => status !== 'revoked');
      const { id, name } = pickOne('key', typed, live, (key) => [key.name, key.prefix]);
      await api.call(keyRoutes.revoke, { params: { id } });
      if (options.json) return printJson({ id, status: 'revoked' });
      console.error(`Revoked "${printable(name)}".`);
    });
}
