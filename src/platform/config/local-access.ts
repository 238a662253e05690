import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** Two files in the data folder, for its owner's eyes only, by which the command line finds the server and gets in. */
export class LocalAccess {
  readonly keyFile: string;
  private readonly urlFile: string;

  constructor(dataFolder: string) {
    this.keyFile = join(dataFolder, 'api-key');
    this.urlFile = join(dataFolder, 'server-url');
  }

  saveKey(key: string): Promise<void> {
    return writeFile(this.keyFile, `${key}\n`, { mode: 0o600, flush: true });
  }

  saveUrl(url: string): Promise<void> {
    return writeFile(this.urlFile, `${url}\n`, { mode: 0o600 });
  }

  key(): Promise<string | undefined> {
    return readLine(this.keyFile);
  }

  url(): Promise<string | undefined> {
    return readLine(this.urlFile);
  }
}

function readLine(path: string): Promise<string | undefined> {
  return readFile(path, 'utf8').then(
    (text) => text.trim(),
    () => undefined,
  );
}
