import { join } from 'node:path';
import { Injectable } from '@nestjs/common';
import { needsPlaybackCopy, writePlaybackCopy } from '#libs/audio/playback';
import { type MediaProbe, probeMedia } from '#libs/audio/probe';
import { ItemFailure } from '#libs/contracts/item-failure';
import type { Chapter, Segment } from '#libs/contracts/location';
import { detectFormat } from '#libs/extract/detect';
import { ExtractorPool } from '#libs/extract/extractor-pool';
import { fileKey } from '#src/library/files/library-files';
import type { ItemChanges } from '#src/library/items/item.entity';
import { Scratch } from '#src/platform/storage/scratch';
import { Storage } from '#src/platform/storage/storage';
import { Covers } from '../../covers.js';
import type { ItemRun } from '../item-run.js';

export interface Reading {
  changes: ItemChanges;
  segments: Segment[];
  title?: string;
  chapters?: Chapter[];
}

/** Closing music makes a transcript end early, so it may fall short by more than it may overrun. */
const TRANSCRIPT_SLACK_SECONDS = { shorter: 45, longer: 5 };

/** Takes from a recording its length, tags and cover, and its supplied transcript; and makes the player's copy. */
@Injectable()
export class RecordingReader {
  constructor(
    private readonly storage: Storage,
    private readonly scratch: Scratch,
    private readonly extractors: ExtractorPool,
    private readonly covers: Covers,
  ) {}

  async read(run: ItemRun, path: string): Promise<Reading> {
    const { item, signal } = run;
    const probe = await probeMedia(path, signal);
    const segments = item.transcriptName === null ? [] : await this.readTranscript(run, item.transcriptName);
    const changes: ItemChanges = {
      kind: 'episode',
      hasAudio: true,
      mediaType: probe.mediaType,
      durationSeconds: probe.durationSeconds,
      publishedAt: item.publishedAt ?? probe.publishedAt ?? null,
      hasCover: item.hasCover || (probe.hasCover && (await this.covers.storeFromTags(item, path, signal))),
      playbackType: needsPlaybackCopy(probe) ? await this.storePlaybackCopy(run, path, probe) : null,
      transcribedUntil: item.transcriptName === null ? 0 : null,
      warnings: [...item.warnings, ...transcriptWarnings(segments, probe.durationSeconds)],
    };
    return { changes, segments, title: probe.title, chapters: probe.chapters };
  }

  private readTranscript({ item, signal }: ItemRun, name: string): Promise<Segment[]> {
    return this.storage.withPath(fileKey(item, 'transcript'), async (path) => {
      try {
        const { format, isRecording } = await detectFormat(path, name);
        if (isRecording) throw new ItemFailure('unsupported_format', 'It is a recording, not text.');
        return (await this.extractors.extract(path, { format, language: item.language ?? undefined, signal })).segments;
      } catch (error) {
        if (!(error instanceof ItemFailure)) throw error;
        throw new ItemFailure(error.code, `The transcript "${name}" could not be read. ${error.message}`);
      }
    });
  }

  private storePlaybackCopy({ item, signal }: ItemRun, path: string, probe: MediaProbe): Promise<string> {
    return this.scratch.use(async (folder) => {
      const copy = join(folder, 'playback');
      const { mediaType } = await writePlaybackCopy(path, copy, probe, signal);
      await this.storage.put(fileKey(item, 'playback'), copy);
      return mediaType;
    });
  }
}

function transcriptWarnings(segments: Segment[], durationSeconds: number): string[] {
  const last = segments.at(-1);
  if (!last) return [];
  const end = last.end ?? last.start;
  if (end === undefined) return ['The transcript has no times, so citations cannot play from the second.'];
  const overrun = end - durationSeconds;
  if (overrun <= TRANSCRIPT_SLACK_SECONDS.longer && -overrun <= TRANSCRIPT_SLACK_SECONDS.shorter) return [];
  return [
    `The transcript ends ${Math.round(Math.abs(overrun))} seconds ${overrun > 0 ? 'after' : 'before'} the audio does, so its ` +
      'times may be off. This happens when a host inserts adverts.',
  ];
}
