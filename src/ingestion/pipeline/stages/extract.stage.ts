import { Injectable } from '@nestjs/common';
import { detectFormat } from '#libs/extract/detect';
import { ExtractorPool } from '#libs/extract/extractor-pool';
import { LongScan } from '#libs/extract/ocr/long-scan';
import { Segments } from '#src/library/content/segments';
import { fileKey } from '#src/library/files/library-files';
import type { ItemChanges, ItemEntity } from '#src/library/items/item.entity';
import { Storage } from '#src/platform/storage/storage';
import { titleFrom } from '../../intake/title.js';
import type { ItemRun } from '../item-run.js';
import type { StageResult, StageWorker } from '../stage-worker.js';
import { type Reading, RecordingReader } from './recording-reader.js';

/** A photograph, or a book with pictures for covers, is read at once. Anything longer would hold up short documents. */
const MAX_OCR_PAGES = 2;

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
    try {
      const reading = await this.storage.withPath(fileKey(run.item, 'original'), (path) => this.read(run, path));
      return this.resultOf(run.item, reading);
    } catch (error) {
      if (error instanceof LongScan) return { isLongScan: true };
      throw error;
    }
  }

  private resultOf(item: ItemEntity, { changes, segments, title, chapters }: Reading): StageResult {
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
    // Intake did this too, but keeps no cause of failure, and after an upgrade a retry may recognise more.
    const { format, isRecording, mediaType } = await detectFormat(path, item.fileName ?? undefined);
    if (isRecording) return this.recordings.read(run, path);

    const extraction = await this.extractors.extract(path, {
      format,
      language: item.language ?? undefined,
      maxOcrPages: item.stage === 'ocr' ? undefined : MAX_OCR_PAGES,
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
