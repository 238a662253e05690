import { Inject, Injectable } from '@nestjs/common';
import type { Corrections, ItemChanges as RequestedChanges } from '#libs/contracts/ingestion';
import type { Segment } from '#libs/contracts/location';
import { isUnfinished } from '#libs/contracts/unfinished';
import { normaliseLabel, normaliseSegments } from '#libs/text/normalise';
import { Collections } from '#src/library/collections/collections';
import { Segments } from '#src/library/content/segments';
import { type ItemChanges, ItemEntity } from '#src/library/items/item.entity';
import type { PipelineStage } from '#src/library/items/pipeline-stage';
import { VoicePrints } from '#src/library/speakers/voice-prints';
import { Settings } from '#src/platform/config/settings';
import { Database, isUniqueViolation } from '#src/platform/database/database';
import type { Scope } from '#src/platform/database/scope';
import { Problem } from '#src/platform/http/problem';
import { currentTraceId } from '#src/platform/logging/trace';
import { InsightsWriter } from '#src/query/insights/insights-writer';
import { ItemQueue } from '../pipeline/item-queue.js';
import { STAGES } from '../pipeline/stages.js';
import { titleFrom } from './title.js';

/** Changes to an item that stop its processing, or start it again. */
@Injectable()
export class Revisions {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly database: Database,
    private readonly collections: Collections,
    private readonly segments: Segments,
    private readonly prints: VoicePrints,
    private readonly queue: ItemQueue,
    private readonly insights: InsightsWriter,
  ) {}

  retry(scope: Scope, id: string, { fromStart = false } = {}): Promise<ItemEntity> {
    return this.revise(scope, id, async (item) => {
      if (!fromStart) return restartAt(item.stage ?? 'index', item);
      await this.prints.replace(item, []);
      return startOver(item);
    });
  }

  cancel(scope: Scope, id: string): Promise<ItemEntity> {
    return this.revise(scope, id, (item) =>
      isUnfinished(item)
        ? { status: 'cancelled', run: item.run + 1, lease: null, waitingFor: null, finishedAt: new Date() }
        : {},
    );
  }

  async update(scope: Scope, id: string, { title: typedTitle, ...requested }: RequestedChanges): Promise<ItemEntity> {
    if (requested.collectionId) await this.collections.require(scope, requested.collectionId);
    const title = titleFrom(typedTitle);
    return this.revise(scope, id, async (item) => {
      const changes = {
        ...requested,
        ...(title && { title, titleStated: true }),
        ...(requested.language && { languageStated: true }),
      };
      const affectsIndex = (['title', 'language'] as const).some(
        (name) => name in changes && changes[name] !== item[name],
      );
      const mustRestart = affectsIndex && (item.status === 'ready' || isUnfinished(item));
      if (mustRestart) return { ...changes, ...restartAt(item.stage ?? 'index', item) };
      const isRedescribed = changes.description !== undefined && changes.description !== item.description;
      return { ...changes, ...(isRedescribed && item.status === 'ready' && (await this.insights.enrichAgain(item))) };
    }).catch((error: unknown) => {
      throw isUniqueViolation(error)
        ? Problem.conflict('duplicate_item', 'That collection already holds this item.')
        : error;
    });
  }

  correct(scope: Scope, id: string, corrections: Corrections): Promise<ItemEntity> {
    return this.revise(scope, id, async (item) => {
      if ((item.stage ?? 'index') !== 'index') {
        throw Problem.conflict(
          'not_ready',
          'This item has no finished text to correct yet. Try again when it is ready.',
        );
      }
      await this.segments.replace(item, corrected(await this.segments.of(item), corrections));
      await this.prints.rename(item, newNames(corrections));
      return restartAt('index', item);
    });
  }

  findSpeakers(scope: Scope, id: string, speakerCount: number | undefined): Promise<ItemEntity> {
    return this.revise(scope, id, async (item) => {
      if (!this.settings.EARMARK_SPEAKERS)
        throw Problem.conflict('speakers_off', 'This server does not tell voices apart: EARMARK_SPEAKERS is false.');
      if (![null, 'speakers', 'index'].includes(item.stage))
        throw Problem.conflict('not_ready', 'This item has no finished text yet. Try again when it is ready.');
      if (!item.hasAudio) throw new Problem(422, 'no_audio', 'This item has no recording to hear voices in.');
      if (!item.machineTranscript) await this.requireUnlabelledTranscript(item);
      return { ...restartAt('speakers', item), speakerCount: speakerCount ?? null };
    });
  }

  /** Speakers that came with a transcript are never replaced by a guess. */
  private async requireUnlabelledTranscript(item: ItemEntity): Promise<void> {
    const segments = await this.segments.of(item);
    if (segments.some(({ speaker }) => speaker) && !(await this.prints.exist(item)))
      throw Problem.conflict('has_speakers', "This item's own transcript says who speaks, and that is kept.");
    if (segments.every(({ start }) => start === undefined))
      throw new Problem(422, 'no_times', "This item's transcript has no times, so it cannot be matched to voices.");
  }

  /** Decides on changes with the row locked, so that no worker moves the item on in between. */
  private revise(
    scope: Scope,
    id: string,
    decide: (item: ItemEntity) => ItemChanges | Promise<ItemChanges>,
  ): Promise<ItemEntity> {
    return this.database.transaction(async () => {
      const items = this.database.repository(ItemEntity);
      const item = await items.findOne({ where: { ...scope.rows(), id }, lock: { mode: 'for_no_key_update' } });
      if (!item) throw Problem.notFound('item');
      const changes = await decide(item);
      if (Object.keys(changes).length > 0) await items.update({ id }, changes);
      Object.assign(item, changes);
      if (changes.status === 'queued') await this.queue.submit(item);
      return item;
    });
  }
}

function restartAt(stage: PipelineStage, item: ItemEntity): ItemChanges {
  return {
    status: 'queued',
    stage,
    progress: stage === 'transcribe' ? item.progress : STAGES[stage].progress(item)[0],
    run: item.run + 1,
    lease: null,
    error: null,
    waitingFor: null,
    finishedAt: null,
    traceId: currentTraceId() ?? null,
  };
}

/** A file that was downloaded and read is kept: another download could hold other adverts, and so other times. */
function startOver(item: ItemEntity): ItemChanges {
  const wasRead = item.stage !== 'download' && item.stage !== 'extract';
  const stage = item.sourceUrl && !wasRead ? 'download' : 'extract';
  return { ...restartAt(stage, item), warnings: [], language: item.languageStated ? item.language : null };
}

function newNames({ speakers }: Corrections): Map<string, string> {
  return new Map(speakers.map(({ from, to }) => [from, normaliseLabel(to) ?? from]));
}

function corrected(segments: Segment[], corrections: Corrections): Segment[] {
  const names = newNames(corrections);
  const stranger = [...names.keys()].find((name) => !segments.some(({ speaker }) => speaker === name));
  if (stranger) throw Problem.invalid(`speakers: nobody in this item is called "${stranger}".`);

  const result = segments.map((segment) => ({
    ...segment,
    speaker: segment.speaker && (names.get(segment.speaker) ?? segment.speaker),
  }));
  for (const { index, text, speaker } of corrections.segments) {
    const segment = result[index];
    if (!segment) throw Problem.invalid(`segments: there is no segment ${index}; the last is ${result.length - 1}.`);
    if (text !== undefined) segment.text = text;
    if (speaker !== undefined) segment.speaker = speaker ?? undefined;
  }
  return normaliseSegments(result);
}
