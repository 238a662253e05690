import type { QueryRunner } from 'typeorm';

export class Spaces1797700000010 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- A search lists its entries anyway, and learns their spaces without reading the wide rows of entry_vectors.
      ALTER TABLE index_entries ADD COLUMN space text NOT NULL DEFAULT '';
      UPDATE index_entries SET space = entry_vectors.space FROM entry_vectors WHERE entry_id = id;
      CREATE INDEX ON index_entries (space, lexicon_id);

      -- From here on, a profile's vector moves with its entry. These were waiting to follow theirs.
      UPDATE item_profiles SET space = entry.space, vector = l2_normalize(mean)::halfvec
      FROM index_entries entry JOIN entry_vectors ON entry_id = entry.id
      WHERE entry.item_id = item_profiles.item_id AND published AND entry.space NOT IN (item_profiles.space, '');
    `);
  }
}
