import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { Insights, Quote } from '#libs/contracts/insights';

/** A sentence of a model's summary, and the item's own words that it rests on. */
export interface WrittenSentence {
  text: string;
  quotes: Quote[];
}

@Entity('item_insights')
export class ItemInsightsEntity {
  @PrimaryColumn('uuid') itemId!: string;
  @Column('uuid') workspaceId!: string;
  @Column('int') wordCount!: number;
  @Column('text', { array: true }) speakers!: string[];
  @Column('jsonb') keyPoints!: Quote[];
  /** Null unless a chat model was configured when the item was added. */
  @Column('jsonb', { nullable: true }) writtenSummary!: WrittenSentence[] | null;
  @Column('jsonb') chapters!: Insights['chapters'];
  /** A chat model wrote their titles. */
  @Column('boolean') hasWrittenChapters!: boolean;
  @Column('boolean') hasWrittenMentions!: boolean;
  @Column('text', { array: true }) topics!: string[];
  @Column('text', { array: true }) suggestedQuestions!: string[];
  @Column('jsonb') advice!: Quote[];
}
