import type { Command } from 'commander';
import { workspaceRoutes } from '#libs/contracts/workspaces';
import { type ClientOptions, connect } from '../connect.js';

export function registerMcp(program: Command): void {
  program
    .command('mcp')
    .description('serve the library to an agent over standard input and output')
    .option('--url <address>', 'the server; by default EARMARK_URL, or the one that uses the local data folder')
    .option('--key <key>', 'a key with the read scope; by default EARMARK_API_KEY, or the one in the local data folder')
    .action(async (options: ClientOptions) => {
      const api = await connect(options);
      // A wrong address or key fails here, with the same message as in any other command.
      await api.call(workspaceRoutes.get);
      const { relayMcp } = await import('../mcp-relay.js');
      await relayMcp(api);
    });
}
