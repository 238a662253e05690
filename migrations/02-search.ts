import type { QueryRunner } from 'typeorm';

export class Search1797700000002 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE passages (
        item_id uuid NOT NULL REFERENCES items ON DELETE CASCADE,
        ordinal int NOT NULL,
        workspace_id uuid NOT NULL,
        collection_id uuid NOT NULL,
        text text NOT NULL,
        spans json NOT NULL,
        PRIMARY KEY (item_id, ordinal)
      );

      -- The words that one workspace has in one language, and the totals that BM25 needs.
      CREATE TABLE lexicons (
        id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        workspace_id uuid NOT NULL REFERENCES workspaces ON DELETE CASCADE,
        language text NOT NULL,
        item_count int NOT NULL,
        passage_count bigint NOT NULL,
        length bigint NOT NULL,
        -- Rises when an entry comes, goes or moves.
        revision bigint NOT NULL DEFAULT 0,
        UNIQUE (workspace_id, language)
      ) WITH (fillfactor = 50);

      -- One indexed version of an item. It is written in many short transactions, and published in one.
      CREATE TABLE index_entries (
        id int GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
        item_id uuid NOT NULL REFERENCES items ON DELETE CASCADE,
        workspace_id uuid NOT NULL,
        collection_id uuid NOT NULL,
        lexicon_id int NOT NULL,
        passage_count int NOT NULL,
        length int NOT NULL,
        published boolean NOT NULL DEFAULT false,
        kind text NOT NULL,
        dated timestamptz NOT NULL
      );
      CREATE INDEX ON index_entries (item_id);
      CREATE INDEX ON index_entries (lexicon_id) WHERE NOT published;
      CREATE INDEX ON index_entries (workspace_id, collection_id);

      CREATE TABLE words (
        id bigint GENERATED ALWAYS AS IDENTITY,
        lexicon_id int NOT NULL,
        passage_count int NOT NULL,
        word text COLLATE "C" NOT NULL,
        stem text COLLATE "C" NOT NULL,
        -- These two are for finding a word that was mistyped or misheard.
        backwards text COLLATE "C",
        sound text COLLATE "C",
        PRIMARY KEY (lexicon_id, word)
      ) WITH (fillfactor = 70);
      CREATE UNIQUE INDEX ON words (id);
      CREATE INDEX ON words (lexicon_id, stem);
      CREATE INDEX ON words (lexicon_id, backwards) WHERE backwards IS NOT NULL;
      CREATE INDEX ON words (lexicon_id, sound) WHERE sound IS NOT NULL;

      -- Rows lie in the order of their items, so the index carries the data: a word's postings are read side by side.
      -- Checking a foreign key would double the cost of each row; forget_entry does that work.
      CREATE TABLE postings (
        word_id bigint NOT NULL,
        entry_id int NOT NULL,
        passage_count smallint NOT NULL,
        data bytea NOT NULL
      );
      CREATE INDEX ON postings (word_id, entry_id) INCLUDE (data);
      CREATE INDEX ON postings (entry_id);

      CREATE TABLE passage_vectors (
        entry_id int NOT NULL REFERENCES index_entries ON DELETE CASCADE,
        ordinal int NOT NULL,
        workspace_id uuid NOT NULL,
        space text NOT NULL,
        embedding vector NOT NULL,
        PRIMARY KEY (entry_id, ordinal)
      );

      -- Written once all of an entry's passages have their vectors.
      CREATE TABLE entry_vectors (
        entry_id int PRIMARY KEY REFERENCES index_entries ON DELETE CASCADE,
        space text NOT NULL,
        claimed_until timestamptz,
        mean vector NOT NULL,
        sign_codes bytea NOT NULL
      ) WITH (toast_tuple_target = 4000);
      CREATE INDEX ON entry_vectors (space);

      -- Writers of a workspace's words take turns, because any two items share words and would otherwise deadlock.
      CREATE FUNCTION lock_words(workspace uuid) RETURNS void LANGUAGE sql
      RETURN pg_advisory_xact_lock(hashtextextended(workspace::text, 0));

      CREATE FUNCTION forget_entry() RETURNS trigger LANGUAGE plpgsql AS $$
      DECLARE
        unused bigint[];
      BEGIN
        PERFORM lock_words(OLD.workspace_id);
        WITH gone AS (
          DELETE FROM postings WHERE entry_id = OLD.id RETURNING word_id, passage_count
        ), counted AS (
          UPDATE words SET passage_count = words.passage_count - lost.count
          FROM (SELECT word_id, sum(passage_count) AS count FROM gone GROUP BY word_id) lost
          WHERE words.id = lost.word_id
          RETURNING words.id, words.passage_count
        )
        SELECT array_agg(id) INTO unused FROM counted WHERE passage_count = 0;
        DELETE FROM words WHERE id = ANY(unused);
        UPDATE lexicons
        SET item_count = item_count - 1, passage_count = passage_count - OLD.passage_count, length = length - OLD.length,
          revision = revision + 1
        WHERE id = OLD.lexicon_id;
        RETURN NULL;
      END $$ SET enable_seqscan = off SET enable_hashjoin = off SET enable_mergejoin = off;
      CREATE TRIGGER forget_entry AFTER DELETE ON index_entries FOR EACH ROW EXECUTE FUNCTION forget_entry();

      CREATE FUNCTION follow_item() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        UPDATE index_entries SET collection_id = NEW.collection_id, dated = coalesce(NEW.published_at, NEW.created_at)
        WHERE item_id = NEW.id;
        UPDATE passages SET collection_id = NEW.collection_id WHERE item_id = NEW.id AND collection_id <> NEW.collection_id;
        PERFORM lock_words(NEW.workspace_id);
        UPDATE lexicons SET revision = revision + 1 WHERE workspace_id = NEW.workspace_id;
        RETURN NULL;
      END $$;
      CREATE TRIGGER follow_item AFTER UPDATE OF collection_id, published_at ON items
      FOR EACH ROW WHEN ((OLD.collection_id, OLD.published_at) IS DISTINCT FROM (NEW.collection_id, NEW.published_at))
      EXECUTE FUNCTION follow_item();
    `);
  }
}
