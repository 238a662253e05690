import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { SkippedFile } from '#libs/contracts/batches';

@Entity('batches')
export class BatchEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') workspaceId!: string;
  @Column('text') name!: string;
  /** With `language`, the default for rows that name none. */
  @Column('uuid', { nullable: true }) collectionId!: string | null;
  @Column('text', { nullable: true }) language!: string | null;
  @Column('jsonb') skipped!: SkippedFile[];
  @Column('text', { nullable: true }) traceId!: string | null;
  @Column('timestamptz', { default: () => 'now()' }) createdAt!: Date;
}
