import { writeFile } from 'node:fs/promises';
import { devNull } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Upload } from '#libs/batch/sent-files';
import {
  type BatchPreview,
  batchRoutes,
  type BatchSummary,
  type ColumnMapping,
  DateOrder,
  ListField,
} from '#libs/contracts/batches';
import type { ApiClient } from '#libs/contracts/client';
import { describeBatch, describePreview, describeSummary } from '../batch-report.js';
import { clientCommand, type ClientOptions, connect } from '../connect.js';
import { CommandFailure } from '../failure.js';
import { findCollection } from '../find.js';
import { gatherFiles } from '../gather-files.js';
import { filesBesideList } from '../listed-files.js';
import { printJson } from '../print.js';
import { ProgressBar } from '../progress.js';
import { upload } from '../upload.js';

interface ResultOptions extends ClientOptions {
  wait?: boolean;
  failures?: string;
}

interface AddOptions extends ResultOptions {
  collection?: string;
  language?: string;
  list?: string;
  map?: ColumnMapping;
  dateOrder?: string;
  encoding?: string;
  dryRun?: boolean;
}

const POLL_MS = 500;
/** A preview reads no other files, so they are sent empty. */
const READ_BY_PREVIEW = /(?:\.(?:zip|[ct]sv|vtt|srt|json|html?|md|txt)|^[^.]*)$/i;

function addMapping(pair: string, mapping: ColumnMapping = {}): ColumnMapping {
  const [, name, column] = /^(\w+)=(.*)$/s.exec(pair) ?? [];
  const field = ListField.safeParse(name).data;
  if (!field)
    throw new InvalidArgumentError(`Write field=column, where the field is one of ${ListField.options.join(', ')}.`);
  return { ...mapping, [field]: column || null };
}

export function registerBatch(program: Command): void {
  const batch = program.command('batch').description('add a folder, a ZIP or a CSV list, with a result for each row');
  const withFailures = (command: Command): Command =>
    command.option('--failures <file>', 'write the failed rows as CSV');
  withFailures(clientCommand(batch, 'add <paths...>'))
    .description('send files, folders, ZIP archives or a CSV list; a list alone brings the files that it names')
    .option('-c, --collection <name or id>', 'for rows that name none; it is made if need be')
    .option('-l, --language <code>', 'for rows that name none')
    .option('--list <name>', 'which file is the list, or "none"')
    .option(
      '--map <field=column>',
      'take a field from a column, or with "field=" from none; can be repeated',
      addMapping,
    )
    .addOption(new Option('--date-order <order>', 'how to read 01/02/2026').choices(DateOrder.options))
    .option('--encoding <name>', "the list's encoding, if it cannot be told")
    .option('--dry-run', 'show what would be added, and add nothing')
    .option('--no-wait', 'return once everything is uploaded')
    .action(add);
  clientCommand(batch, 'list').description('list the latest batches').action(list);
  withFailures(clientCommand(batch, 'show <id>'))
    .description("show a batch's result so far")
    .action(async (id: string, options: ResultOptions) => report(await connect(options), id, options));
  withFailures(clientCommand(batch, 'retry <id>'))
    .description('try the failed and the cancelled rows again')
    .option('--no-wait', 'return at once')
    .action(retry);
  clientCommand(batch, 'cancel <id>').description('cancel the rows that have not finished').action(cancel);
}

async function send<Route extends typeof batchRoutes.create | typeof batchRoutes.preview>(
  api: ApiClient,
  route: Route,
  files: Upload[],
  { language, list, map, dateOrder, encoding }: AddOptions,
  collectionId?: string,
): ReturnType<typeof upload<Route>> {
  const bar = new ProgressBar();
  try {
    return await upload(api, route, {
      fields: { collectionId, language, list, mapping: map && JSON.stringify(map), dateOrder, encoding },
      files: files.map((file) => ({ field: 'files', ...file })),
      onProgress: (fraction) => bar.show(fraction, `uploading ${files.length} files`),
    });
  } finally {
    bar.hide();
  }
}

function preview(api: ApiClient, files: Upload[], options: AddOptions): Promise<BatchPreview> {
  const isRead = ({ name }: Upload): boolean => READ_BY_PREVIEW.test(name) || name === options.list;
  return send(
    api,
    batchRoutes.preview,
    files.map((file) => (isRead(file) ? file : { ...file, path: devNull })),
    options,
  );
}

async function add(paths: string[], options: AddOptions): Promise<void> {
  const files = await gatherFiles(paths);
  const api = await connect(options);
  const [only] = files;
  if (only && files.length === 1 && /\.[ct]sv$/i.test(only.name)) {
    const { list, rows } = await preview(api, files, options);
    if (list) files.push(...(await filesBesideList(only, rows)));
    options.list ??= list?.file;
  }
  if (options.dryRun) return dryRun(await preview(api, files, options), options);

  const collectionId = await findCollection(api, options.collection, { create: true });
  const { id } = await send(api, batchRoutes.create, files, options, collectionId);
  if (options.wait && !options.json) console.error(`Batch ${id} is stored, and goes on if you stop this command.`);
  await report(api, id, options);
}

function dryRun(result: BatchPreview, { json }: ClientOptions): void {
  if (json) printJson(result);
  else if (!result.problem) console.log(describePreview(result));
  if (result.problem) throw new CommandFailure(result.problem);
  if (result.failed > 0) throw new CommandFailure(`${result.failed} of ${result.total} rows would fail.`);
}

async function waitFor(api: ApiClient, id: string): Promise<void> {
  const bar = new ProgressBar();
  const read = (): Promise<BatchSummary> => api.call(batchRoutes.get, { params: { id }, query: { rows: 'none' } });
  try {
    for (let batch = await read(); batch.pending > 0; batch = await read()) {
      bar.show(batch.progress, `${batch.ready} ready, ${batch.failed} failed, ${batch.pending} to go`);
      await sleep(POLL_MS);
    }
  } finally {
    bar.hide();
  }
}

async function report(api: ApiClient, id: string, { wait, json, failures }: ResultOptions): Promise<void> {
  if (wait) await waitFor(api, id);
  const batch = await api.call(batchRoutes.get, { params: { id }, query: { rows: json ? 'all' : 'failed' } });
  if (json) printJson(batch);
  else console.log(describeBatch(batch));
  if (failures) {
    const csv = await api.send(batchRoutes.failures, { params: { id } });
    await writeFile(failures, Buffer.from(await csv.arrayBuffer())).catch((error: NodeJS.ErrnoException) => {
      throw new CommandFailure(`"${failures}" could not be written (${error.code}).`);
    });
  }
  if (batch.failed > 0) throw new CommandFailure(`${batch.failed} of ${batch.total} rows failed.`);
}

async function list(options: ClientOptions): Promise<void> {
  const page = await (await connect(options)).call(batchRoutes.list);
  if (options.json) printJson(page);
  else console.log(page.batches.map(describeSummary).join('\n') || 'There are no batches yet.');
}

async function retry(id: string, options: ResultOptions): Promise<void> {
  const api = await connect(options);
  await api.call(batchRoutes.retry, { params: { id } });
  await report(api, id, options);
}

async function cancel(id: string, options: ClientOptions): Promise<void> {
  const batch = await (await connect(options)).call(batchRoutes.cancel, { params: { id } });
  if (options.json) printJson(batch);
  else console.log(describeSummary(batch));
}
