import { basename } from 'node:path';
import type { Command } from 'commander';
import { type ApiClient, ApiError } from '#libs/contracts/client';
import { ingestionRoutes } from '#libs/contracts/ingestion';
import type { Item } from '#libs/contracts/items';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { CommandFailure, EXIT } from '../failure.js';
import { findCollection } from '../find.js';
import { gatherFiles } from '../gather-files.js';
import { printable, printJson, style } from '../print.js';
import { ProgressBar } from '../progress.js';
import { upload } from '../upload.js';
import { describeItem, watchItems } from '../watch-items.js';

interface AddOptions extends ClientOptions {
  collection?: string;
  title?: string;
  language?: string;
  date?: string;
  transcript?: string;
  wait: boolean;
}

type Source = { name: string; url: string } | { name: string; path: string; transcript?: string };
type Fields = Record<'collectionId' | 'title' | 'language' | 'publishedAt', string | undefined>;

interface Refusal {
  source: string;
  message: string;
}

/** Statuses that are about one file. Any other would be the same for every file, so it ends the command. */
const REFUSES_ONE_FILE = [413, 422];

export function registerAdd(program: Command): void {
  clientCommand(program, 'add <sources...>')
    .description('add files, folders or addresses; a transcript named like its recording goes with it')
    .option('-c, --collection <name or id>', 'where to put them; it is made if need be')
    .option('-t, --title <title>', 'for a single source')
    .option('-l, --language <code>', 'such as en or de; detected by default')
    .option('--date <date>', 'when it was published, such as 2026-03-14')
    .option('--transcript <file>', 'for a single recording, to spare transcribing it')
    .option('--no-wait', 'return once everything is uploaded')
    .action(add);
}

async function add(given: string[], options: AddOptions): Promise<void> {
  const sources = await listSources(given, options);
  const api = await connect(options);
  const collectionId = await findCollection(api, options.collection, { create: true });
  const fields = { collectionId, title: options.title, language: options.language, publishedAt: options.date };
  const say = (line: string): void => {
    if (!options.json) console.log(line);
  };

  const { added, refused } = await sendAll(api, sources, fields);
  for (const { source, message } of refused) say(`${style('red', '✗')} ${printable(`${source}: ${message}`)}`);
  const items = options.wait ? await watchItems(api, added, (item) => say(describeItem(item))) : added;
  if (!options.wait) for (const item of items) say(describeItem(item));
  if (options.json) printJson({ items, refused });

  const failures = refused.length + items.filter(({ status }) => status === 'failed' || status === 'cancelled').length;
  if (failures > 0) throw new CommandFailure(`${failures} of ${sources.length} could not be added.`);
}

async function listSources(given: string[], { title, transcript }: AddOptions): Promise<Source[]> {
  const isAddress = (source: string): boolean => /^https?:\/\//i.test(source);
  const files = await pairedFiles(given.filter((source) => !isAddress(source)));
  const sources = [...files, ...given.filter(isAddress).map((url) => ({ name: url, url }))];
  if (sources.length === 0) throw new CommandFailure('There are no files to add there.');
  if (title !== undefined && sources.length > 1)
    throw new CommandFailure('--title goes with a single source.', EXIT.usage);
  if (transcript === undefined) return sources;
  const [recording] = files;
  if (!recording || sources.length > 1) throw new CommandFailure('--transcript goes with a single file.', EXIT.usage);
  return [{ ...recording, transcript: (await gatherFiles([transcript]))[0]?.path }];
}

async function pairedFiles(paths: string[]): Promise<Extract<Source, { path: string }>[]> {
  // Imported on use, since they bring the detection of every format with them.
  const { pairTranscripts } = await import('#libs/batch/pairing');
  const { isClutter } = await import('#libs/batch/sent-files');
  const gathered = (await gatherFiles(paths)).filter(({ name }) => !isClutter(name));
  const files = gathered.map(({ path }, index) => ({ name: path, uploadPath: path, upload: index }));
  const pairs = await pairTranscripts(files);
  const transcripts = new Set([...pairs.values()].flat());
  return files
    .filter((file) => !transcripts.has(file))
    .map((file) => ({
      name: basename(file.name),
      path: file.uploadPath,
      transcript: pairs.get(file)?.[0]?.uploadPath,
    }));
}

async function sendAll(
  api: ApiClient,
  sources: Source[],
  fields: Fields,
): Promise<{ added: Item[]; refused: Refusal[] }> {
  const added: Item[] = [];
  const refused: Refusal[] = [];
  const bar = new ProgressBar();
  try {
    for (const [index, source] of sources.entries()) {
      const onProgress = (fraction: number): void =>
        bar.show((index + fraction) / sources.length, `${index}/${sources.length}  uploading: ${source.name}`);
      try {
        added.push(await send(api, source, fields, onProgress));
      } catch (error) {
        if (!isAboutOneFile(error)) throw error;
        refused.push({ source: source.name, message: error.message });
      }
    }
  } finally {
    bar.hide();
  }
  return { added, refused };
}

function isAboutOneFile(error: unknown): error is Error {
  if (error instanceof ApiError) return REFUSES_ONE_FILE.includes(error.status);
  return error instanceof CommandFailure && error.exitCode === EXIT.failed;
}

function send(api: ApiClient, source: Source, fields: Fields, onProgress: (fraction: number) => void): Promise<Item> {
  if ('url' in source) return api.call(ingestionRoutes.add, { body: { ...fields, url: source.url } });
  const { name, path, transcript } = source;
  const beside = transcript ? [{ field: 'transcript', path: transcript, name: basename(transcript) }] : [];
  return upload(api, ingestionRoutes.add, { fields, files: [{ field: 'file', path, name }, ...beside], onProgress });
}
