import type { QueryRunner } from 'typeorm';

export class Meilisearch1797700000007 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- The Meilisearch index that is being kept in step, if any.
      CREATE TABLE meilisearch_index (
        only_row boolean PRIMARY KEY DEFAULT true CHECK (only_row),
        name text NOT NULL,
        created_at text NOT NULL
      );

      -- Entries that have come or gone since Meilisearch last heard. It is written in the same transaction as they are.
      CREATE TABLE meilisearch_backlog (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        entry_id int NOT NULL,
        workspace_id uuid NOT NULL
      );
      CREATE INDEX ON meilisearch_backlog (workspace_id);

      CREATE FUNCTION note_for_meilisearch() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        INSERT INTO meilisearch_backlog (entry_id, workspace_id) SELECT OLD.id, OLD.workspace_id FROM meilisearch_index;
        RETURN NULL;
      END $$;
      CREATE TRIGGER note_for_meilisearch AFTER UPDATE OF published OR DELETE ON index_entries
      FOR EACH ROW EXECUTE FUNCTION note_for_meilisearch();
    `);
  }
}
