import sql, { type Sql } from 'sql-template-tag';

/** A vector in pgvector's binary form. Parsing it from text takes the embedded database longer than storing it. */
export function vectorParameter(vector: Float32Array): Sql {
  const bytes = Buffer.alloc(4 + 4 * vector.length);
  bytes.writeUInt16BE(vector.length);
  for (const [index, value] of vector.entries()) bytes.writeFloatBE(value, 4 + 4 * index);
  return sql`${bytes}::vector`;
}
