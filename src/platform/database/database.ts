import { AsyncLocalStorage } from 'node:async_hooks';
import type { ClientConfig } from 'pg';
import type { Sql } from 'sql-template-tag';
import type { DataSource, EntityManager, EntityTarget, ObjectLiteral, Repository } from 'typeorm';
import type { EmbeddedPostgres } from '#libs/embedded-postgres/embedded-postgres';
import { migrateTables, pendingMigrations } from './migrate.js';

interface Transaction {
  manager: EntityManager;
  open: boolean;
  afterCommit: (() => Promise<void>)[];
}

/**
 * The way to the database. Inside `transaction`, every query joins that transaction by itself: on the embedded
 * database, a query sent on a second connection would wait for ever for the first.
 */
export class Database {
  private readonly current = new AsyncLocalStorage<Transaction>();
  private readonly closers: (() => Promise<void>)[] = [];

  constructor(
    private readonly source: DataSource,
    /** For libraries that keep connections of their own. */
    readonly connection: ClientConfig,
    readonly embedded: EmbeddedPostgres | undefined,
  ) {}

  get isEmbedded(): boolean {
    return this.embedded !== undefined;
  }

  /** Call this at each use, since a repository is tied to the transaction in which it was taken. */
  repository<Entity extends ObjectLiteral>(entity: EntityTarget<Entity>): Repository<Entity> {
    return (this.openTransaction()?.manager ?? this.source.manager).getRepository(entity);
  }

  async query<Row = never>(statement: Sql): Promise<Row[]> {
    const joined = this.openTransaction()?.manager.queryRunner;
    const runner = joined ?? this.source.createQueryRunner();
    try {
      return (await runner.query(statement.text, statement.values, true)).records as Row[];
    } finally {
      if (!joined) await runner.release();
    }
  }

  /** Keep it short and call no model inside it: the embedded database serves nobody else meanwhile. Nested calls join. */
  async transaction<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.openTransaction()) return work();
    const afterCommit: Transaction['afterCommit'] = [];
    const result = await this.source.transaction(async (manager) => {
      const transaction = { manager, open: true, afterCommit };
      try {
        return await this.current.run(transaction, work);
      } finally {
        transaction.open = false;
      }
    });
    for (const action of afterCommit) await action();
    return result;
  }

  /** Runs `action` once the current transaction has committed, or at once outside any. Queues are written this way. */
  async afterCommit(action: () => Promise<void>): Promise<void> {
    const transaction = this.openTransaction();
    if (transaction) transaction.afterCommit.push(action);
    else await action();
  }

  /** Runs the migrations that have not run yet: all of them, or those of an earlier release. */
  migrate(only?: readonly string[]): Promise<void> {
    return this.transaction(() => migrateTables(this.source, this.openTransaction()!.manager.queryRunner!, only));
  }

  pendingMigrations(): Promise<string[]> {
    return pendingMigrations(this.source);
  }

  /** Has another library's connections closed before the database goes. */
  onClose(close: () => Promise<void>): void {
    this.closers.push(close);
  }

  async close(): Promise<void> {
    await Promise.all(this.closers.map((close) => close()));
    if (this.source.isInitialized) await this.source.destroy();
    await this.embedded?.close();
  }

  private openTransaction(): Transaction | undefined {
    const transaction = this.current.getStore();
    return transaction?.open ? transaction : undefined;
  }
}

export function isUniqueViolation(error: unknown): boolean {
  return (error as { code?: unknown } | undefined)?.code === '23505';
}
