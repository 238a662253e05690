import type { BatchRequest } from '../contracts/batches.js';
import { ItemFailure } from '../contracts/item-failure.js';
import { cleanText } from '../text/clean.js';
import { decodeText } from '../text/decode.js';
import { inMegabytes, MEGABYTE } from '../units/bytes.js';
import { FileFinder } from './file-finder.js';
import { readList, type List } from './list.js';
import { readOpening, type SentFile } from './sent-files.js';

export type ListOptions = Pick<BatchRequest, 'list' | 'mapping' | 'encoding'>;

export interface FoundList extends List {
  file: SentFile;
}

/** Something that stops the whole batch, and that the sender can mend. */
export class BatchRefusal extends Error {
  override readonly name = 'BatchRefusal';
}

const MAX_LIST_BYTES = 10 * MEGABYTE;
/** A batch of many CSV documents is not read through for a list. Its list, if any, is named by the sender. */
const MAX_CANDIDATES = 5;

async function open(file: SentFile, { mapping, encoding }: ListOptions): Promise<FoundList> {
  try {
    if (file.error) throw new BatchRefusal(`${file.name}: ${file.error.message}`);
    const bytes = await readOpening(file, MAX_LIST_BYTES + 1);
    if (bytes.length > MAX_LIST_BYTES) throw new BatchRefusal(`A list may be up to ${inMegabytes(MAX_LIST_BYTES)}.`);
    return { file, ...readList(cleanText(decodeText(bytes, { declared: encoding })), mapping) };
  } catch (error) {
    throw error instanceof ItemFailure ? new BatchRefusal(`${file.name}: ${error.message}`, { cause: error }) : error;
  }
}

/** A table of data may have a column of addresses too, and must not start a thousand downloads. */
function looksLikeList({ file, mapping, columns, entries }: FoundList, files: SentFile[]): boolean {
  const finder = new FileFinder(files, file.name);
  if (entries.some(({ cells }) => finder.candidates(cells.file ?? cells.url ?? '').length > 0)) return true;
  const isMostlyKnown = Object.keys(mapping).length > Math.max(2, columns.length / 2);
  return Boolean(mapping.file ?? mapping.url) && isMostlyKnown && !file.packing;
}

function depthOf({ name }: SentFile): number {
  return name.split('/').length;
}

/** The CSV file that lists the batch, if one does. Any other CSV file is a document. */
export async function findList(files: SentFile[], options: ListOptions): Promise<FoundList | undefined> {
  if (options.list === 'none') return undefined;
  if (options.list) {
    const [named] = new FileFinder(files, '').candidates(options.list);
    if (!named) throw new BatchRefusal(`The list "${options.list}" is not among the files sent.`);
    return open(named, options);
  }
  const tables = files.filter(({ name }) => /\.[ct]sv$/i.test(name)).toSorted((a, b) => depthOf(a) - depthOf(b));
  if (tables[0] && tables.length === 1 && (files.length === 1 || options.mapping)) return open(tables[0], options);

  const lists: FoundList[] = [];
  for (const table of tables.filter(({ error }) => !error).slice(0, MAX_CANDIDATES)) {
    const list = await open(table, options).catch((error: unknown) => {
      if (!(error instanceof BatchRefusal)) throw error;
      // Going on without the only table could add every file without its title, date and collection.
      if (tables.length === 1 && error.cause) {
        throw new BatchRefusal(`${error.message} If it is not the list of this batch, set "list" to "none".`);
      }
    });
    if (list && looksLikeList(list, files)) lists.push(list);
  }
  if (lists.length <= 1) return lists[0];
  throw new BatchRefusal(
    `Several files could be the list: ${lists.map(({ file }) => file.name).join(', ')}. Name one in "list".`,
  );
}
