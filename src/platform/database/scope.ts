import sql, { empty, raw, type Sql } from 'sql-template-tag';
import { And, Equal, type FindOperator, In } from 'typeorm';

/**
 * What a caller may see: one workspace, or only some of its collections. Every query made for a caller takes its
 * condition from here, so this is the one place that keeps workspaces apart.
 */
export class Scope {
  constructor(
    readonly workspaceId: string,
    private readonly collectionIds?: readonly string[],
  ) {}

  /** False for a visitor, who must learn nothing from figures that are kept for the whole workspace. */
  get isWholeWorkspace(): boolean {
    return this.collectionIds === undefined;
  }

  includes(row: { workspaceId: string; collectionId: string }): boolean {
    return row.workspaceId === this.workspaceId && (this.collectionIds?.includes(row.collectionId) ?? true);
  }

  /** For SQL: the condition on a table, by its alias, that has `workspace_id` and `collection_id`. */
  covers(alias: string): Sql {
    const table = raw(alias);
    const visible = this.collectionIds ? sql` AND ${table}.collection_id = ANY(${this.collectionIds}::uuid[])` : empty;
    return sql`(${table}.workspace_id = ${this.workspaceId}${visible})`;
  }

  /** For TypeORM: the condition on an entity that has `workspaceId` and `collectionId`, optionally in one collection. */
  rows(collectionId?: string): { workspaceId: string; collectionId?: FindOperator<string> } {
    const visible = this.visible(collectionId);
    return { workspaceId: this.workspaceId, ...(visible && { collectionId: visible }) };
  }

  /** For TypeORM: the condition on collections themselves, optionally on one. */
  collections(id?: string): { workspaceId: string; id?: FindOperator<string> } {
    const visible = this.visible(id);
    return { workspaceId: this.workspaceId, ...(visible && { id: visible }) };
  }

  private visible(id: string | undefined): FindOperator<string> | undefined {
    const allowed = this.collectionIds && In<string>(this.collectionIds);
    if (id === undefined) return allowed;
    return allowed ? And(Equal(id), allowed) : Equal(id);
  }
}
