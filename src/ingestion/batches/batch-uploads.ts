import { createWriteStream } from 'node:fs';
import { posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql from 'sql-template-tag';
import { unpack } from '#libs/batch/archive';
import type { FileSource } from '#libs/batch/sent-files';
import type { RowError } from '#libs/contracts/batches';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';
import type { LocalFile } from '#src/platform/storage/local-file';
import { Storage } from '#src/platform/storage/storage';

interface Owner {
  id: string;
  workspaceId: string;
}

const SWEEP_INTERVAL_MS = 60_000;
const KEPT_DAYS = 7;
const STORED_AT_ONCE = 16;
const EXPIRED: RowError = {
  code: 'missing_file',
  message: `This row was not added within ${KEPT_DAYS} days, and its file is no longer kept. Send it again.`,
};

function keyOf({ id, workspaceId }: Owner, upload: number): string {
  return `${workspaceId}/batches/${id}.${upload}`;
}

/** Keeps what was sent with a batch for as long as one of its rows may still need it. */
@Injectable()
export class BatchUploads implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly storage: Storage,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(SWEEP_INTERVAL_MS, 'remove the uploads of batches', async () => {
      await this.expire();
      await this.removeUnneeded();
    });
  }

  /** Stores the files, given by their upload's number. Unless `accept` follows, they are removed after a day. */
  async store(batch: Owner, paths: Map<number, string>): Promise<void> {
    await this.database.query(sql`
      INSERT INTO batch_uploads (batch_id, workspace_id, numbers)
      VALUES (${batch.id}, ${batch.workspaceId}, ${[...paths.keys()]})`);
    const uploads = [...paths];
    for (let from = 0; from < uploads.length; from += STORED_AT_ONCE) {
      const some = uploads.slice(from, from + STORED_AT_ONCE);
      await Promise.all(some.map(([upload, path]) => this.storage.put(keyOf(batch, upload), path)));
    }
  }

  /** Call it in the transaction that inserts the batch's rows. */
  async accept(batch: Owner): Promise<void> {
    await this.database.query(sql`UPDATE batch_uploads SET is_accepted = true WHERE batch_id = ${batch.id}`);
  }

  /** Writes a copy to `path`. The upload itself stays until its row is recorded as added, in case of a crash. */
  async copy(batch: Owner, { name, upload, packing }: FileSource, path: string): Promise<LocalFile> {
    const key = keyOf(batch, upload);
    const bytes = packing ? unpack(packing, (range) => this.storage.read(key, range)) : await this.storage.read(key);
    await pipeline(bytes, createWriteStream(path));
    return { path, name: posix.basename(name) };
  }

  async removeUnneeded(): Promise<void> {
    const unneeded = await this.database.query<Owner & { numbers: number[] }>(sql`
      SELECT batch_id AS id, workspace_id AS "workspaceId", numbers FROM batch_uploads AS upload
      WHERE (is_accepted OR created_at < now() - interval '1 day') AND NOT EXISTS (
        SELECT FROM batch_rows WHERE batch_id = upload.batch_id AND state IN ('waiting', 'held', 'cancelled')
      )`);
    for (const batch of unneeded) {
      for (const upload of batch.numbers) await this.storage.remove(keyOf(batch, upload));
      await this.database.query(sql`DELETE FROM batch_uploads WHERE batch_id = ${batch.id}`);
    }
  }

  private async expire(): Promise<void> {
    await this.database.query(sql`
      UPDATE batch_rows SET state = 'refused', error = ${JSON.stringify(EXPIRED)}
      WHERE state IN ('held', 'cancelled') AND batch_id IN (
        SELECT batch_id FROM batch_uploads WHERE created_at < now() - make_interval(days => ${KEPT_DAYS})
      )`);
  }
}
