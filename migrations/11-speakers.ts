import type { QueryRunner } from 'typeorm';

export class Speakers1797700000011 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE items ADD COLUMN speaker_count int;

      -- A print for each voice that was told apart. Speakers who have been merged keep one each, under one name.
      CREATE TABLE voices (
        item_id uuid NOT NULL REFERENCES items ON DELETE CASCADE,
        ordinal int NOT NULL,
        workspace_id uuid NOT NULL,
        speaker text NOT NULL,
        seconds float8 NOT NULL,
        print vector NOT NULL,
        PRIMARY KEY (item_id, ordinal)
      );
    `);
  }
}
