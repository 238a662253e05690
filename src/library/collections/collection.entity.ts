import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity('collections')
export class CollectionEntity {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') workspaceId!: string;
  @Column('text') name!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('text', { array: true, default: '{}' }) vocabulary!: string[];
  @Column('boolean', { default: false }) isPublic!: boolean;
  @Column('boolean', { default: false }) hasCover!: boolean;
  @Column('timestamptz', { default: () => 'now()' }) createdAt!: Date;
}
