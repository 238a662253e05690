import { Injectable } from '@nestjs/common';
import { detectFormat } from '#libs/extract/detect';
import { ExtractorPool } from '#libs/extract/extractor-pool';
import { Segments } from '#src/library/content/segments';
import { fileKey } from '#src/library/files/library-files';
import type { ItemChanges } from '#src/library/items/item.entity';
import { Storage } from '#src/platform/storage/storage';
import { titleFrom } from '../../intake/title.js';
import type { ItemRun } from '../item-run.js';
import type { StageResult, StageWorker } from '../stage-worker.js';
import { type Reading, RecordingReader } from './recording-reader.js';

/** Reads a document into segments, or finds out what a recording is. */
@Injectable()
export class ExtractStage implements StageWorker {
  constructor(
    private readonly storage: Storage,
    private readonly extractors: ExtractorPool,
    private readonly recordings: RecordingReader,
    private readonly segments: Segments,
  ) {}

  async work(run: ItemRun): Promise<StageResult> {
    const { item } = run;
    const { changes, segments, title, chapters } = await this.storage.withPath(fileKey(item, 'original'), (path) =>
      this.read(run, path),
    );
    const ownTitle = item.titleStated ? undefined : titleFrom(title);
    return {
      changes: {
        ...changes,
        ...(ownTitle && { title: ownTitle }),
        // Chapters that came from a feed are kept.
        ...(item.chapters.length === 0 && { chapters: chapters ?? [] }),
      },
      store: () => this.segments.replace(item, segments),
    };
  }

  private async read(run: ItemRun, path: string): Promise<Reading> {
    const { item, signal, report } = run;
    const { format, isRecording, mediaType } = await detectFormat(path, item.fileName ?? undefined);
    if (isRecording) return this.recordings.read(run, path);

    const extraction = await this.extractors.extract(path, {
      format,
      language: item.language ?? undefined,
      signal,
      onProgress: report,
    });
    const changes: ItemChanges = {
      mediaType,
      kind: extraction.kind,
      pageCount: extraction.pageCount ?? null,
      durationSeconds: extraction.durationSeconds ?? null,
      warnings: [...item.warnings, ...extraction.warnings],
    };
    return { ...extraction, changes };
  }
}
