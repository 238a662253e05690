import { join } from 'node:path';
import { Inject, Injectable } from '@nestjs/common';
import { ItemFailure } from '#libs/contracts/item-failure';
import type { Chapter } from '#libs/contracts/location';
import { Downloader } from '#libs/download/downloader';
import { parseChapters } from '#libs/extract/chapters';
import { detectFormat } from '#libs/extract/detect';
import { ExtractorPool } from '#libs/extract/extractor-pool';
import { decodeText } from '#libs/text/decode';
import { MEGABYTE } from '#libs/units/bytes';
import { fileKey } from '#src/library/files/library-files';
import type { ItemChanges } from '#src/library/items/item.entity';
import { Settings } from '#src/platform/config/settings';
import { Scratch } from '#src/platform/storage/scratch';
import { Storage } from '#src/platform/storage/storage';
import { Quotas } from '#src/usage/quotas';
import { Covers } from '../../covers.js';
import { fileFacts } from '../../intake/file-facts.js';
import { fileNameOf } from '../../intake/title.js';
import type { ItemRun } from '../item-run.js';
import type { StageResult, StageWorker } from '../stage-worker.js';

const MAX_MEDIA_SECONDS = 2 * 3600;
const SIDE_FILE_LIMITS = { maxBytes: 32 * MEGABYTE, maxSeconds: 120 };

/**
 * Fetches an item's file, and what its publisher offers beside it. The file is kept: hosts insert different adverts
 * into each download, so only these very bytes match the transcript's times.
 */
@Injectable()
export class DownloadStage implements StageWorker {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly downloader: Downloader,
    private readonly storage: Storage,
    private readonly scratch: Scratch,
    private readonly extractors: ExtractorPool,
    private readonly covers: Covers,
    private readonly quotas: Quotas,
  ) {}

  work(run: ItemRun): Promise<StageResult> {
    const { item, signal, report } = run;
    const url = item.sourceUrl ?? '';
    return this.scratch.use(async (folder) => {
      const path = join(folder, 'original');
      const maxBytes = this.settings.EARMARK_MAX_UPLOAD_MB * MEGABYTE;
      await this.downloader.toFile(url, path, { maxBytes, maxSeconds: MAX_MEDIA_SECONDS, signal, onProgress: report });
      const facts = await fileFacts({ path, name: fileNameOf(url) });
      if (item.kind === 'episode' && facts.mediaType?.startsWith('text/html')) {
        throw new ItemFailure(
          'download_failed',
          `${new URL(url).host} sent a web page in place of the episode's audio.`,
        );
      }
      await this.quotas.chargeStorage(item.workspaceId, facts.sizeBytes ?? 0, () =>
        run.commit({ sizeBytes: facts.sizeBytes }),
      );
      await this.storage.put(fileKey(item, 'original'), path);
      const hasCover =
        item.links.cover !== undefined && (await this.covers.storeFromUrl(item, item.links.cover, signal));
      const transcript = facts.hasAudio ? await this.fetchTranscript(run, folder) : {};
      return { changes: { ...facts, ...transcript, hasCover, chapters: await this.fetchChapters(run) } };
    });
  }

  /** Takes the first of the publisher's transcripts that has times. With none, the recording is transcribed. */
  private async fetchTranscript({ item, signal }: ItemRun, folder: string): Promise<ItemChanges> {
    const path = join(folder, 'transcript');
    let lastReason: string | undefined;
    for (const url of item.links.transcripts ?? []) {
      try {
        await this.downloader.toFile(url, path, { ...SIDE_FILE_LIMITS, signal });
        await this.requireTimes(path, fileNameOf(url), signal);
        await this.storage.put(fileKey(item, 'transcript'), path);
        return { transcriptName: fileNameOf(url), warnings: [] };
      } catch (error) {
        if (!(error instanceof ItemFailure)) throw error;
        lastReason = error.message;
      }
    }
    const warnings = lastReason
      ? [`The publisher's transcript was of no use, so the audio was transcribed. ${lastReason}`]
      : [];
    return { transcriptName: null, warnings };
  }

  private async requireTimes(path: string, name: string, signal: AbortSignal): Promise<void> {
    const { format, isRecording } = await detectFormat(path, name);
    const segments = isRecording ? [] : (await this.extractors.extract(path, { format, signal })).segments;
    if (!segments.some(({ start }) => start !== undefined))
      throw new ItemFailure('no_text', 'It has no times to play from.');
  }

  private async fetchChapters({ item, signal }: ItemRun): Promise<Chapter[]> {
    if (!item.links.chapters) return item.chapters;
    try {
      const { bytes } = await this.downloader.toBuffer(item.links.chapters, { ...SIDE_FILE_LIMITS, signal });
      return parseChapters(decodeText(bytes));
    } catch (error) {
      if (!(error instanceof ItemFailure)) throw error;
      return item.chapters;
    }
  }
}
