import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

@Entity('feeds')
export class FeedEntity {
  @PrimaryGeneratedColumn('uuid') id!: string;
  @Column('uuid') workspaceId!: string;
  @Column('uuid') collectionId!: string;
  @Column('text') url!: string;
  @Column('text') title!: string;
  @Column('text', { nullable: true }) language!: string | null;
  /** The collection was made for this feed, so it takes the feed's description and cover. */
  @Column('boolean') ownsCollection!: boolean;
  /** How many episodes to process at the next reading. Null once that has been done. */
  @Column('int', { nullable: true }) backfill!: number | null;
  @Column('boolean') processNew!: boolean;
  @Column('text', { nullable: true }) etag!: string | null;
  @Column('text', { nullable: true }) lastModified!: string | null;
  /** Every page has been read, so later readings can stop at the first episode that they know. */
  @Column('boolean', { default: false }) complete!: boolean;
  @Column('text', { nullable: true }) error!: string | null;
  @Column('timestamptz', { nullable: true }) checkedAt!: Date | null;
  @Column('timestamptz') dueAt!: Date;
  @Column('timestamptz', { default: () => 'now()' }) createdAt!: Date;
}
