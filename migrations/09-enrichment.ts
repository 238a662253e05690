import type { QueryRunner } from 'typeorm';

export class Enrichment1797700000009 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE items ADD COLUMN enriching boolean NOT NULL DEFAULT false;
      CREATE INDEX items_enriching ON items (workspace_id) WHERE enriching;

      -- The items that the slow models have yet to read. Apart from items, where every claim would be announced.
      CREATE TABLE enrichments (
        item_id uuid PRIMARY KEY REFERENCES items ON DELETE CASCADE,
        workspace_id uuid NOT NULL,
        is_catch_up boolean NOT NULL,
        queued_at timestamptz NOT NULL,
        attempts int NOT NULL DEFAULT 0,
        lease uuid,
        held_until timestamptz NOT NULL DEFAULT '-infinity'
      );
      INSERT INTO enrichments (item_id, workspace_id, is_catch_up, queued_at)
      SELECT id, items.workspace_id, true, created_at FROM items JOIN item_insights ON item_id = id
      WHERE status = 'ready' AND language = 'en' AND word_count >= CASE kind WHEN 'episode' THEN 150 ELSE 400 END;

      ALTER TABLE items DISABLE TRIGGER announce;
      UPDATE items SET enriching = true WHERE id IN (SELECT item_id FROM enrichments);
      ALTER TABLE items ENABLE TRIGGER announce;

      -- Until now this was not recorded, and a reply from the cache left nothing in the ledger. So whatever a chat
      -- model may have written is taken to be its work.
      ALTER TABLE item_insights
        ADD COLUMN has_written_chapters boolean NOT NULL DEFAULT false,
        ADD COLUMN has_written_mentions boolean NOT NULL DEFAULT false;
      UPDATE item_insights SET has_written_chapters = true WHERE written_summary IS NOT NULL;
      UPDATE item_insights SET
        has_written_chapters = has_written_chapters OR coalesce(since.summary <= finished_at, false),
        has_written_mentions = coalesce(since.mentions <= finished_at, false)
      FROM items JOIN (
        SELECT workspace_id, min(created_at) FILTER (WHERE task = 'summary') AS summary,
          min(created_at) FILTER (WHERE task = 'mentions') AS mentions
        FROM model_calls WHERE succeeded AND task IN ('summary', 'mentions') GROUP BY workspace_id
      ) since USING (workspace_id)
      WHERE items.id = item_id;

      ALTER TABLE mentions
        ADD COLUMN site boolean NOT NULL DEFAULT false,
        ADD COLUMN stance text NOT NULL DEFAULT 'neutral',
        ADD COLUMN opinions jsonb NOT NULL DEFAULT '[]';
      UPDATE mentions SET site = true WHERE type = 'website';
      UPDATE mentions SET stance = 'praised', opinions = (
        SELECT coalesce(jsonb_agg((place - 'recommended') || '{"stance": "praised"}'), '[]')
        FROM jsonb_path_query(jsonb_path_query_array(locations, '$[*] ? (@.recommended == true)'), '$[0 to 2]') AS place
      ) WHERE recommended;
    `);
  }
}
