import type { QueryRunner } from 'typeorm';

export class Answers1797700000003 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE item_insights (
        item_id uuid PRIMARY KEY REFERENCES items ON DELETE CASCADE,
        workspace_id uuid NOT NULL,
        word_count int NOT NULL,
        speakers text[] NOT NULL,
        key_points jsonb NOT NULL,
        written_summary jsonb,
        chapters jsonb NOT NULL,
        topics text[] NOT NULL,
        suggested_questions text[] NOT NULL,
        advice jsonb NOT NULL
      );

      CREATE TABLE mentions (
        item_id uuid NOT NULL REFERENCES items ON DELETE CASCADE,
        ordinal int NOT NULL,
        workspace_id uuid NOT NULL,
        name text NOT NULL,
        type text NOT NULL,
        count int NOT NULL,
        recommended boolean NOT NULL,
        url text,
        locations jsonb NOT NULL,
        PRIMARY KEY (item_id, ordinal)
      );

      -- Apart from item_insights, so that a scan for similar items reads narrow rows.
      CREATE TABLE item_profiles (
        item_id uuid PRIMARY KEY REFERENCES items ON DELETE CASCADE,
        workspace_id uuid NOT NULL,
        space text NOT NULL,
        vector halfvec,
        key_terms text[] NOT NULL,
        profile jsonb NOT NULL
      );
      CREATE INDEX ON item_profiles (space);
      CREATE INDEX ON item_profiles USING gin (key_terms);

      -- The item and the collection have no foreign key: a conversation outlives them, and must not widen when they go.
      CREATE TABLE conversations (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        actor_id uuid NOT NULL,
        title text NOT NULL,
        item_id uuid,
        collection_id uuid,
        created_at timestamptz NOT NULL DEFAULT now(),
        updated_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX ON conversations (workspace_id, actor_id, updated_at, id);

      CREATE TABLE turns (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        conversation_id uuid NOT NULL REFERENCES conversations ON DELETE CASCADE,
        workspace_id uuid NOT NULL,
        question text NOT NULL,
        standalone text NOT NULL,
        answer jsonb NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX ON turns (conversation_id, created_at);
    `);
  }
}
