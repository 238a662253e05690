import type { QueryRunner } from 'typeorm';

export class Batches1797700000004 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE batches (
        id uuid PRIMARY KEY,
        workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        name text NOT NULL,
        -- Not a foreign key: if the collection goes, the batch's record stays and its waiting rows say what happened.
        collection_id uuid,
        language text,
        skipped jsonb NOT NULL,
        trace_id text,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX ON batches (workspace_id, created_at, id);

      CREATE TABLE batch_rows (
        batch_id uuid NOT NULL REFERENCES batches ON DELETE CASCADE,
        number int NOT NULL,
        workspace_id uuid NOT NULL,
        fields jsonb NOT NULL,
        sources jsonb NOT NULL,
        state text NOT NULL,
        error jsonb,
        item_id uuid REFERENCES items ON DELETE SET NULL,
        duplicate boolean NOT NULL DEFAULT false,
        PRIMARY KEY (batch_id, number)
      );
      CREATE INDEX ON batch_rows (item_id);
      CREATE INDEX batch_rows_needing_files ON batch_rows (batch_id) WHERE state IN ('waiting', 'held', 'cancelled');

      -- Written before the files and removed after them, so it has no foreign key and outlives a crash or a deletion.
      CREATE TABLE batch_uploads (
        batch_id uuid PRIMARY KEY,
        workspace_id uuid NOT NULL,
        numbers int[] NOT NULL,
        is_accepted boolean NOT NULL DEFAULT false,
        created_at timestamptz NOT NULL DEFAULT now()
      );
    `);
  }
}
