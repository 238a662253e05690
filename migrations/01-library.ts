import type { QueryRunner } from 'typeorm';

export class Library1797700000001 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE workspaces (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        name text NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now()
      );

      CREATE TABLE api_keys (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        name text NOT NULL,
        hash text NOT NULL UNIQUE,
        prefix text NOT NULL,
        scopes text[] NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now()
      );

      CREATE TABLE collections (
        id uuid PRIMARY KEY DEFAULT gen_random_uuid(),
        workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        name text NOT NULL,
        description text,
        vocabulary text[] NOT NULL DEFAULT '{}',
        is_public boolean NOT NULL DEFAULT false,
        has_cover boolean NOT NULL DEFAULT false,
        created_at timestamptz NOT NULL DEFAULT now(),
        UNIQUE (workspace_id, id)
      );
      CREATE INDEX ON collections (workspace_id, lower(name));

      CREATE TABLE items (
        id uuid PRIMARY KEY,
        workspace_id uuid NOT NULL,
        collection_id uuid NOT NULL,
        identity text NOT NULL,
        content_hash text,
        title text NOT NULL,
        title_stated boolean NOT NULL,
        description text,
        kind text NOT NULL,
        language text,
        language_stated boolean NOT NULL,
        published_at timestamptz,
        duration_seconds float8,
        page_count int,
        summary text,
        chapters jsonb NOT NULL DEFAULT '[]',

        source_url text,
        links jsonb NOT NULL DEFAULT '{}',
        file_name text,
        media_type text,
        size_bytes bigint,
        transcript_name text,
        playback_type text,
        has_audio boolean NOT NULL DEFAULT false,
        has_cover boolean NOT NULL DEFAULT false,
        transcribed_until float8,

        status text NOT NULL,
        stage text,
        progress float8 NOT NULL DEFAULT 0,
        waiting_for text,
        error jsonb,
        warnings text[] NOT NULL DEFAULT '{}',
        run int NOT NULL DEFAULT 1,
        lease uuid,
        priority int NOT NULL,
        trace_id text,
        created_at timestamptz NOT NULL DEFAULT now(),
        finished_at timestamptz,

        FOREIGN KEY (workspace_id, collection_id) REFERENCES collections (workspace_id, id) ON DELETE CASCADE,
        UNIQUE (collection_id, identity)
      ) WITH (fillfactor = 85);
      CREATE INDEX ON items (workspace_id, created_at, id);
      CREATE INDEX ON items (collection_id, content_hash);
      CREATE INDEX items_unfinished ON items (workspace_id) WHERE status IN ('queued', 'processing');

      CREATE TABLE segments (
        item_id uuid NOT NULL REFERENCES items ON DELETE CASCADE,
        ordinal int NOT NULL,
        workspace_id uuid NOT NULL,
        text text NOT NULL,
        location jsonb NOT NULL,
        PRIMARY KEY (item_id, ordinal)
      );

      -- Files cannot join a transaction, so a deletion is noted here, however it came about, until they are gone too.
      CREATE TABLE discarded_files (
        owner_id uuid PRIMARY KEY,
        workspace_id uuid NOT NULL
      );
      CREATE FUNCTION discard_files() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        INSERT INTO discarded_files VALUES (OLD.id, OLD.workspace_id) ON CONFLICT DO NOTHING;
        RETURN NULL;
      END $$;
      CREATE TRIGGER discard_files AFTER DELETE ON items FOR EACH ROW EXECUTE FUNCTION discard_files();
      CREATE TRIGGER discard_files AFTER DELETE ON collections FOR EACH ROW EXECUTE FUNCTION discard_files();

      CREATE FUNCTION announce_item() RETURNS trigger LANGUAGE plpgsql AS $$
      DECLARE
        item items := CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END;
      BEGIN
        PERFORM pg_notify('earmark', json_build_object(
          'topic', 'item',
          'change', CASE TG_OP WHEN 'INSERT' THEN 'added' WHEN 'UPDATE' THEN 'updated' ELSE 'removed' END,
          'id', item.id, 'workspaceId', item.workspace_id, 'collectionId', item.collection_id,
          'status', item.status, 'stage', item.stage, 'progress', item.progress, 'run', item.run
        )::text);
        RETURN NULL;
      END $$;
      CREATE TRIGGER announce AFTER INSERT OR UPDATE OR DELETE ON items FOR EACH ROW EXECUTE FUNCTION announce_item();

      CREATE TABLE model_calls (
        id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        task text NOT NULL,
        provider text NOT NULL,
        model text NOT NULL,
        input_tokens int,
        output_tokens int,
        audio_seconds float8,
        cost_usd float8,
        latency_ms float8 NOT NULL,
        succeeded boolean NOT NULL,
        trace_id text,
        created_at timestamptz NOT NULL
      );
      CREATE INDEX ON model_calls (workspace_id, created_at);

      CREATE TABLE model_results (
        workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        request_hash text NOT NULL,
        result bytea NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        PRIMARY KEY (workspace_id, request_hash)
      );
      CREATE INDEX ON model_results (created_at);
    `);
  }
}
