import type { QueryRunner } from 'typeorm';

export class Feeds1797700000005 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE feeds (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        workspace_id uuid NOT NULL,
        collection_id uuid NOT NULL,
        url text NOT NULL,
        title text NOT NULL,
        language text,
        owns_collection boolean NOT NULL,
        backfill int,
        process_new boolean NOT NULL,
        etag text,
        last_modified text,
        complete boolean NOT NULL DEFAULT false,
        error text,
        checked_at timestamptz,
        due_at timestamptz NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        FOREIGN KEY (workspace_id, collection_id) REFERENCES collections (workspace_id, id) ON DELETE CASCADE
      );
      CREATE INDEX ON feeds (workspace_id, collection_id);
      CREATE INDEX ON feeds (due_at);

      CREATE TABLE feed_episodes (
        id uuid PRIMARY KEY,
        workspace_id uuid NOT NULL,
        feed_id uuid NOT NULL REFERENCES feeds ON DELETE CASCADE,
        guid text NOT NULL,
        title text NOT NULL,
        description text,
        url text NOT NULL,
        links jsonb,
        published_at timestamptz,
        duration_seconds float8,
        wanted boolean NOT NULL,
        item_id uuid REFERENCES items ON DELETE SET NULL
      );
      CREATE INDEX ON feed_episodes (feed_id);
      CREATE INDEX ON feed_episodes (item_id) WHERE item_id IS NOT NULL;
    `);
  }
}
