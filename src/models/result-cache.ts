import { createHash } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';

/** Long enough for retries, re-imports and corrections; short, because results can quote items that have been deleted. */
const KEPT_FOR = '7 days';
const EXPIRY_INTERVAL_MS = 3_600_000;

/** Results of one kind, by the request that gave them. A request is any value that JSON can hold. */
export interface Results<Result> {
  get(requests: readonly unknown[]): Promise<(Result | undefined)[]>;
  put(entries: readonly (readonly [request: unknown, result: Result])[]): Promise<void>;
}

/** Keeps what hosted models have answered, so that identical work is not paid for twice. Workspaces share nothing. */
@Injectable()
export class ResultCache implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    this.chores.every(EXPIRY_INTERVAL_MS, 'expire model results', async () => {
      await this.database.query(sql`DELETE FROM model_results WHERE created_at < now() - ${KEPT_FOR}::interval`);
    });
  }

  /** `kind` names the model and all else that the results depend on, apart from each request. */
  of<Result>(workspaceId: string, kind: readonly unknown[]): Results<Result> {
    const hash = (request: unknown): string =>
      createHash('sha256')
        .update(JSON.stringify([kind, request]))
        .digest('base64');
    return {
      get: async (requests) => {
        const hashes = requests.map(hash);
        const rows = await this.database.query<{ hash: string; result: Buffer }>(
          sql`SELECT request_hash AS hash, result FROM model_results WHERE workspace_id = ${workspaceId} AND request_hash = ANY(${hashes})`,
        );
        const found = new Map(rows.map((row) => [row.hash, deserialize(row.result) as Result]));
        return hashes.map((key) => found.get(key));
      },
      put: async (entries) => {
        await this.database.query(sql`
          INSERT INTO model_results (workspace_id, request_hash, result)
          SELECT ${workspaceId}, *
          FROM unnest(${entries.map(([request]) => hash(request))}::text[], ${entries.map(([, result]) => serialize(result))}::bytea[])
          ORDER BY 2 ON CONFLICT DO NOTHING`);
      },
    };
  }
}
