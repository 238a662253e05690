import { createHash } from 'node:crypto';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import pg from 'pg';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Models } from '#src/models/models';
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

/**
 * On a PostgreSQL server, keeps one HNSW index, over the current model's vectors. No migration can make it, as its size
 * is known only from the first vector. Until it is there, searches scan.
 */
@Injectable()
export class HnswIndex implements OnApplicationBootstrap {
  constructor(
    private readonly database: Database,
    private readonly models: Models,
    private readonly chores: Chores,
  ) {}

  onApplicationBootstrap(): void {
    if (!this.database.isEmbedded) this.chores.every(INTERVAL_MS, 'build the vector index', () => this.ensure());
  }

  private async ensure(): Promise<void> {
    const space = this.models.embeddingSpace;
    const name = NAME_PREFIX + createHash('sha256').update(space).digest('hex').slice(0, 12);
    const indexes = await this.database.query<{ name: string; isValid: boolean }>(sql`
      SELECT relname AS name, indisvalid AS "isValid" FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid
      WHERE indrelid = 'passage_vectors'::regclass AND starts_with(relname, ${NAME_PREFIX})`);
    const unwanted = indexes.filter((index) => index.name !== name || !index.isValid);
    if (indexes.length === 1 && unwanted.length === 0) return;

    const [first] = await this.database.query<{ dimensions: number }>(
      sql`SELECT vector_dims(mean) AS dimensions FROM entry_vectors WHERE space = ${space} LIMIT 1`,
    );
    if (!first || first.dimensions > MAX_DIMENSIONS) return;
    await this.alone([
      ...unwanted.map((index) => `DROP INDEX CONCURRENTLY IF EXISTS ${index.name}`),
      `CREATE INDEX CONCURRENTLY IF NOT EXISTS ${name} ON passage_vectors
       USING hnsw (${asIndexed(sql`embedding`, first.dimensions).text} halfvec_ip_ops)
       WHERE space = ${pg.escapeLiteral(space)}`,
    ]);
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
