import { createHash } from 'node:crypto';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import pg from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Spaces } from '#src/models/spaces';
import { Database } from '#src/platform/database/database';
import { Chores } from '#src/platform/lifecycle/chores';

const INTERVAL_MS = 30_000;
const NAME_PREFIX = 'passage_vectors_hnsw_';
/** The most that pgvector indexes. */
const MAX_DIMENSIONS = 4_000;

/** The indexed form of a vector, which a query has to repeat. Half precision halves the index and ranks as well. */
export function asIndexed(vector: Sql, dimensions: number): Sql {
  return sql`(${vector}::halfvec(${raw(String(dimensions))}))`;
}

function nameOf(space: string): string {
  return NAME_PREFIX + createHash('sha256').update(space).digest('hex').slice(0, 12);
}

/**
 * On a PostgreSQL server, keeps an HNSW index for each space in use, and an earlier model's until its last item has
 * moved. No migration can make one, as its size is known only from the first vector. Until it is there, searches scan.
 */
@Injectable()
export class HnswIndex implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly spaces: Spaces,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    if (!this.database.isEmbedded) this.chores.every(INTERVAL_MS, 'build the vector index', () => this.ensure());
  }

  private async ensure(): Promise<void> {
    const { inUse } = this.spaces;
    const indexes = await this.database.query<{ name: string; isValid: boolean }>(sql`
      SELECT relname AS name, indisvalid AS "isValid" FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
      WHERE indrelid = 'passage_vectors'::regclass AND starts_with(relname, ${NAME_PREFIX})`);
    const stored = await this.database.query<{ space: string; dimensions: number }>(sql`
      SELECT space, (SELECT vector_dims(mean) FROM entry_vectors WHERE space = spaces.space LIMIT 1) AS dimensions
      FROM (SELECT DISTINCT space FROM entry_vectors) spaces`);

    const wanted = [...inUse, ...stored.map(({ space }) => space)].map(nameOf);
    const kept = indexes.filter(({ name, isValid }) => isValid && wanted.includes(name)).map(({ name }) => name);
    const missing = stored.filter(
      ({ space, dimensions }) => inUse.includes(space) && dimensions <= MAX_DIMENSIONS && !kept.includes(nameOf(space)),
    );
    const statements = [
      ...indexes
        .filter(({ name }) => !kept.includes(name))
        .map(({ name }) => `DROP INDEX CONCURRENTLY IF EXISTS ${name}`),
      ...missing.map(
        ({ space, dimensions }) => `CREATE INDEX CONCURRENTLY IF NOT EXISTS ${nameOf(space)} ON passage_vectors
          USING hnsw (${asIndexed(sql`embedding`, dimensions).text} halfvec_ip_ops)
          WHERE space = ${pg.escapeLiteral(space)}`,
      ),
    ];
    if (statements.length > 0) await this.alone(statements);
  }

  /** Runs the statements unless another worker is at it: its index looks invalid until it is finished. */
  private async alone(statements: string[]): Promise<void> {
    const client = new pg.Client(this.database.connection);
    client.on('error', () => {});
    await client.connect();
    try {
      const { rowCount } = await client.query('SELECT WHERE pg_try_advisory_lock(hashtext($1))', [NAME_PREFIX]);
      if (rowCount) for (const statement of statements) await client.query(statement);
    } finally {
      await client.end();
    }
  }
}
