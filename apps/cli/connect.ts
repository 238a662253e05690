import type { Command } from 'commander';
import { ApiClient, type CallInput } from '#libs/contracts/client';
import type { RouteContract } from '#libs/contracts/route';
import { LocalAccess } from '#src/platform/config/local-access';
import { readSettings } from '#src/platform/config/settings';
import { CommandFailure, EXIT } from './failure.js';

export interface ClientOptions {
  url?: string;
  key?: string;
  json?: boolean;
}

/** Adds a command that talks to a running server. */
export function clientCommand(parent: Command, nameAndArguments: string): Command {
  return parent
    .command(nameAndArguments)
    .option('--json', 'print the result as JSON')
    .option('--url <address>', 'the server; by default EARMARK_URL, or the one that uses the local data folder')
    .option('--key <key>', 'an API key; by default EARMARK_API_KEY, or the one in the local data folder');
}

export function unreachable(url: string): CommandFailure {
  return new CommandFailure(
    `No Earmark server answers at ${url}. Start one with "earmark serve", or give --url.`,
    EXIT.unreachable,
  );
}

class CliClient extends ApiClient {
  override send<Contract extends RouteContract>(contract: Contract, input?: CallInput<Contract>): Promise<Response> {
    return super.send(contract, input).catch((error: unknown) => {
      if (!(error instanceof TypeError && error.cause)) throw error;
      if ((error.cause as NodeJS.ErrnoException).code !== 'UND_ERR_HEADERS_TIMEOUT') throw unreachable(this.origin);
      throw new CommandFailure(`The server at ${this.origin} took over five minutes to answer.`);
    });
  }
}

function localAccess(): LocalAccess {
  return new LocalAccess(readSettings(process.env).EARMARK_DATA_DIR);
}

async function localUrl(): Promise<string> {
  return (await localAccess().url()) ?? `http://127.0.0.1:${readSettings(process.env).PORT}`;
}

export async function serverUrl(options: ClientOptions): Promise<string> {
  const url = (options.url ?? (process.env.EARMARK_URL || (await localUrl()))).replace(/\/+$/, '');
  if (/^https?:\/\//.test(url) && URL.canParse(url)) return url;
  throw new CommandFailure(`"${url}" is not an address like http://127.0.0.1:3000.`, EXIT.usage);
}

export async function connect(options: ClientOptions): Promise<ApiClient> {
  const url = await serverUrl(options);
  // The local key is sent to the local server only.
  const isLocal = url.replace('//localhost', '//127.0.0.1') === (await localUrl());
  const key = options.key ?? (process.env.EARMARK_API_KEY || (isLocal ? await localAccess().key() : undefined));
  if (key) return new CliClient(url, { authorization: `Bearer ${key.trim()}` });
  const advice = isLocal
    ? 'Run "earmark serve" first, which makes one, or give --key.'
    : 'Give --key, or set EARMARK_API_KEY.';
  throw new CommandFailure(`There is no API key for ${url}. ${advice}`, EXIT.unreachable);
}
