import { Injectable } from '@nestjs/common';
import { ItemFailure } from '#libs/contracts/item-failure';
import { normaliseSegments } from '#libs/text/normalise';
import { Collections } from '#src/library/collections/collections';
import { Segments } from '#src/library/content/segments';
import { fileKey } from '#src/library/files/library-files';
import { ModelProviders } from '#src/models/model-providers';
import { Models } from '#src/models/models';
import { Scope } from '#src/platform/database/scope';
import { Storage } from '#src/platform/storage/storage';
import { Quotas } from '#src/usage/quotas';
import type { ItemRun } from '../item-run.js';
import type { StageResult, StageWorker } from '../stage-worker.js';

const BY_LOUDNESS =
  'The model that tells speech from other sound could not be fetched, so music and noise may have been taken for words.';

/** Commits each part as it is heard, so a restart goes on from the last one. */
@Injectable()
export class TranscribeStage implements StageWorker {
  constructor(
    private readonly storage: Storage,
    private readonly collections: Collections,
    private readonly segments: Segments,
    private readonly models: Models,
    private readonly providers: ModelProviders,
    private readonly quotas: Quotas,
  ) {}

  async work(run: ItemRun): Promise<StageResult> {
    await this.quotas.chargeAudio(run.item, run.item.durationSeconds ?? 0);
    await this.storage.withPath(fileKey(run.item, 'original'), (path) => this.transcribe(run, path));
    const warnings = run.item.warnings.filter((warning) => warning !== BY_LOUDNESS);
    if (this.providers.hearsByLoudness) warnings.push(BY_LOUDNESS);
    if (await this.segments.exist(run.item)) return { changes: { warnings } };
    await run.commit({ transcribedUntil: 0 });
    throw new ItemFailure(
      'no_speech',
      'No speech was heard in this recording. It seems to hold only silence, noise or music.',
    );
  }

  private async transcribe(run: ItemRun, path: string): Promise<void> {
    const { item, signal } = run;
    const durationSeconds = item.durationSeconds ?? 0;
    const { vocabulary } = await this.collections.require(new Scope(item.workspaceId), item.collectionId);

    const parts = this.models.transcriber(item).transcribe(path, {
      durationSeconds,
      language: item.language ?? undefined,
      resumeFrom: item.transcribedUntil ?? 0,
      vocabulary,
      signal,
    });
    for await (const { segments, until, language } of parts) {
      await run.commit(
        {
          transcribedUntil: until,
          language: item.language ?? language ?? null,
          progress: run.progressAt(until / (durationSeconds || 1)),
        },
        () => this.segments.append(item, normaliseSegments(segments)),
      );
    }
  }
}
