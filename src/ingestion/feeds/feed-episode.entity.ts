import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ItemLinks } from '#src/library/items/item.entity';

@Entity('feed_episodes')
export class FeedEpisodeEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') workspaceId!: string;
  @Column('uuid') feedId!: string;
  @Column('text') guid!: string;
  @Column('text') title!: string;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('text') url!: string;
  /** Null for an entry that is a page and not a recording. */
  @Column('jsonb', { nullable: true }) links!: ItemLinks | null;
  @Column('timestamptz', { nullable: true }) publishedAt!: Date | null;
  @Column('float8', { nullable: true }) durationSeconds!: number | null;
  /** It is to become an item. The mark outlasts a crash between listing the episode and adding it. */
  @Column('boolean') wanted!: boolean;
  @Column('uuid', { nullable: true }) itemId!: string | null;
}
