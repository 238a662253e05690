// A backup is a tar file, in this order. Every later release has to read it, so this layout only ever grows:
//
//     earmark.json              the Header
//     files/KEY                 each stored file; should a key come twice, the later one counts
//     tables/NAME/N.json.gz     some Rows of a table
//     sequences.json            the Sequences
//     sha256                    the checksum of the names and contents of all the entries before it
import { z } from 'zod';

export const FORMAT = 1;

export const ENTRY = {
  header: 'earmark.json',
  files: 'files/',
  tables: 'tables/',
  sequences: 'sequences.json',
  checksum: 'sha256',
} as const;

export const Header = z.object({
  format: z.int(),
  version: z.string(),
  createdAt: z.iso.datetime(),
  /** The tables have the shape that these gave them. */
  migrations: z.array(z.string()),
});
export type Header = z.infer<typeof Header>;

/** Values are in PostgreSQL's text form, which every type has and every version reads. */
export const Rows = z.object({
  table: z.string(),
  columns: z.array(z.string()),
  rows: z.array(z.array(z.string().nullable())),
});
export type Rows = z.infer<typeof Rows>;

/** The last number that each has given out. */
export const Sequences = z.array(z.object({ table: z.string(), column: z.string(), value: z.string() }));
export type Sequences = z.infer<typeof Sequences>;
