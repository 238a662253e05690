import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { FileSource } from '#libs/batch/sent-files';
import type { ListField, PlannedRow, RowError } from '#libs/contracts/batches';

/**
 * How far a row has come towards being an item. Once it is `added`, its status is its item's.
 * A `held` row met trouble that may pass, such as a quota, and can be retried. A `refused` one has to be sent again.
 */
export type RowState = 'waiting' | 'added' | 'held' | 'refused' | 'cancelled';

@Entity('batch_rows')
export class BatchRowEntity {
  @PrimaryColumn('uuid') batchId!: string;
  @PrimaryColumn('int') number!: number;
  @Column('uuid') workspaceId!: string;
  @Column('jsonb') fields!: Pick<PlannedRow, ListField>;
  @Column('jsonb') sources!: { file?: FileSource; transcript?: FileSource };
  @Column('text') state!: RowState;
  @Column('jsonb', { nullable: true }) error!: RowError | null;
  @Column('uuid', { nullable: true }) itemId!: string | null;
  @Column('boolean', { default: false }) duplicate!: boolean;
}
