import { Controller } from '@nestjs/common';
import { toFailuresCsv } from '#libs/batch/failures-csv';
import type { Upload } from '#libs/batch/sent-files';
import { type Batch, batchRoutes as routes } from '#libs/contracts/batches';
import { WebAddress } from '#libs/contracts/fields';
import { disposition } from '#src/library/files/disposition';
import { shownAddress } from '#src/library/shown-address';
import type { Caller } from '#src/platform/http/caller';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import type { LocalFile } from '#src/platform/storage/local-file';
import { BatchIntake } from './batch-intake.js';
import { Batches } from './batches.js';

function withFolders(files: LocalFile[] = []): Upload[] {
  return files.map(({ path, name, sentPath }) => ({ path, name: sentPath ?? name }));
}

/** Those who can add content get addresses as they were typed, password and all, so that rows can be sent again. */
function shownTo(caller: Caller, batch: Batch): Batch {
  if (caller.permissions.includes('write')) return batch;
  const shown = (cell: string | null): string | null =>
    cell && WebAddress.safeParse(cell).success ? shownAddress(caller, cell) : cell;
  return { ...batch, rows: batch.rows.map((row) => ({ ...row, url: shown(row.url), file: shown(row.file) })) };
}

@Controller()
export class BatchesController {
  constructor(
    private readonly intake: BatchIntake,
    private readonly batches: Batches,
  ) {}

  @Route(routes.create)
  async create({ caller: { scope }, files, body }: Call<typeof routes.create>): Reply<typeof routes.create> {
    return this.batches.summary(scope, await this.intake.create(scope, withFolders(files.files), body));
  }

  @Route(routes.preview)
  preview({ caller, files, body }: Call<typeof routes.preview>): Reply<typeof routes.preview> {
    return this.intake.preview(caller.scope, withFolders(files.files), body);
  }

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.batches.list(caller.scope, query);
  }

  @Route(routes.get)
  async get({ caller, params, query }: Call<typeof routes.get>): Reply<typeof routes.get> {
    return shownTo(caller, await this.batches.get(caller.scope, params.id, query.rows));
  }

  @Route(routes.failures)
  async failures({ caller, params, response }: Call<typeof routes.failures>): Reply<typeof routes.failures> {
    const { rows } = shownTo(caller, await this.batches.get(caller.scope, params.id, 'failed'));
    response
      .type('text/csv; charset=utf-8')
      .set('Content-Disposition', disposition('attachment', 'failed-rows.csv'))
      .send(toFailuresCsv(rows));
  }

  @Route(routes.retry)
  retry({ caller, params }: Call<typeof routes.retry>): Reply<typeof routes.retry> {
    return this.batches.retry(caller.scope, params.id);
  }

  @Route(routes.cancel)
  cancel({ caller, params }: Call<typeof routes.cancel>): Reply<typeof routes.cancel> {
    return this.batches.cancel(caller.scope, params.id);
  }

  @Route(routes.remove)
  remove({ caller, params }: Call<typeof routes.remove>): Reply<typeof routes.remove> {
    return this.batches.remove(caller.scope, params.id);
  }
}
