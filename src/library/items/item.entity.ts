import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ItemError, ItemKind, ItemStatus } from '#libs/contracts/items';
import type { Chapter } from '#libs/contracts/location';
import type { NoteLink } from '#libs/feeds/note-links';
import type { PipelineStage } from './pipeline-stage.js';

/** What a feed offers beside an episode's audio. */
export interface ItemLinks {
  /** The best first. */
  transcripts?: string[];
  chapters?: string;
  cover?: string;
  notes?: NoteLink[];
  /** Its hosts and guests. */
  people?: string[];
}

@Entity('items')
export class ItemEntity {
  @PrimaryColumn('uuid') id!: string;
  @Column('uuid') workspaceId!: string;
  @Column('uuid') collectionId!: string;
  /** A hash of the content and title as they were added. Adding the same again gives this item. */
  @Column('text') identity!: string;
  @Column('text', { nullable: true }) contentHash!: string | null;
  @Column('text') title!: string;
  /** Someone gave this title, so the file's own does not replace it. */
  @Column('boolean') titleStated!: boolean;
  @Column('text', { nullable: true }) description!: string | null;
  @Column('text') kind!: ItemKind;
  @Column('text', { nullable: true }) language!: string | null;
  @Column('boolean') languageStated!: boolean;
  @Column('timestamptz', { nullable: true }) publishedAt!: Date | null;
  @Column('float8', { nullable: true }) durationSeconds!: number | null;
  @Column('int', { nullable: true }) pageCount!: number | null;
  @Column('text', { nullable: true }) summary!: string | null;
  /** The publisher's own, from tags, an outline or a feed. */
  @Column('jsonb', { default: [] }) chapters!: Chapter[];

  @Column('text', { nullable: true }) sourceUrl!: string | null;
  @Column('jsonb', { default: {} }) links!: ItemLinks;
  /** Null until there is a stored file. */
  @Column('text', { nullable: true }) fileName!: string | null;
  @Column('text', { nullable: true }) mediaType!: string | null;
  @Column('bigint', { nullable: true }) sizeBytes!: number | null;
  /** Set when a transcript was supplied with the recording. */
  @Column('text', { nullable: true }) transcriptName!: string | null;
  /** Set when there is a copy for the player. */
  @Column('text', { nullable: true }) playbackType!: string | null;
  @Column('boolean', { default: false }) hasAudio!: boolean;
  @Column('boolean', { default: false }) hasCover!: boolean;
  /** How far speech recognition has come, in seconds. Null when the text has another source. */
  @Column('float8', { nullable: true }) transcribedUntil!: number | null;
  /** How many people speak, if someone has said. */
  @Column('int', { nullable: true }) speakerCount!: number | null;

  @Column('text') status!: ItemStatus;
  @Column('text', { nullable: true }) stage!: PipelineStage | null;
  @Column('float8', { default: 0 }) progress!: number;
  /** It waits for the slow models, and they are expected. */
  @Column('boolean', { default: false }) enriching!: boolean;
  @Column('text', { nullable: true }) waitingFor!: string | null;
  @Column('jsonb', { nullable: true }) error!: ItemError | null;
  @Column('text', { array: true, default: '{}' }) warnings!: string[];
  /** Numbers the item's jobs. It rises at each change of queue, retry, edit and cancellation, voiding earlier ones. */
  @Column('int', { default: 1 }) run!: number;
  /** Names the one worker whose writes count, should the same job be running twice. */
  @Column('uuid', { nullable: true }) lease!: string | null;
  /** Lower goes first. */
  @Column('int') priority!: number;
  @Column('text', { nullable: true }) traceId!: string | null;
  @Column('timestamptz', { default: () => 'now()' }) createdAt!: Date;
  @Column('timestamptz', { nullable: true }) finishedAt!: Date | null;

  get machineTranscript(): boolean {
    return this.transcribedUntil !== null;
  }
}

export type ItemChanges = Partial<Omit<ItemEntity, 'id' | 'workspaceId' | 'machineTranscript'>>;
