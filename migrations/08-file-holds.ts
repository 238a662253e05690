import type { QueryRunner } from 'typeorm';

export class FileHolds1797700000008 {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      -- While a backup has a row here, the files of deleted items stay. Being unlogged keeps it out of the backup.
      CREATE UNLOGGED TABLE file_holds (
        id uuid PRIMARY KEY,
        expires_at timestamptz NOT NULL
      );
    `);
  }
}
