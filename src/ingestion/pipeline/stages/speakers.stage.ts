import { Injectable } from '@nestjs/common';
import type { Stretch } from '#libs/audio/stretches';
import type { Segment } from '#libs/contracts/location';
import { introducedNames } from '#libs/speakers/introductions';
import { formerName, labelsFor, UNKNOWN } from '#libs/speakers/labels';
import { Segments } from '#src/library/content/segments';
import { fileKey } from '#src/library/files/library-files';
import { VoicePrints } from '#src/library/speakers/voice-prints';
import { ModelProviders } from '#src/models/model-providers';
import { Storage } from '#src/platform/storage/storage';
import type { ItemRun } from '../item-run.js';
import type { StageResult, StageWorker } from '../stage-worker.js';

const NO_MODEL =
  'The model that tells voices apart could not be fetched, so the transcript does not say who speaks. Once it is there, speakers can be found without transcribing again.';
/** A supplied transcript may have one time for a whole speech. Its voice is known long before the end. */
const LONGEST_HEARD_SECONDS = 30;

/** Gives each segment its speaker. It stores nothing until it has heard all, so a restart comes to the same labels. */
@Injectable()
export class SpeakersStage implements StageWorker {
  constructor(
    private readonly storage: Storage,
    private readonly segments: Segments,
    private readonly prints: VoicePrints,
    private readonly providers: ModelProviders,
  ) {}

  async work({ item, signal, report }: ItemRun): Promise<StageResult> {
    const { findSpeakers } = this.providers;
    if (!findSpeakers) return {};
    const segments = await this.segments.of(item);
    const options = { count: item.speakerCount ?? undefined, signal, onProgress: report };
    const found = await this.storage.withPath(fileKey(item, 'original'), (path) =>
      findSpeakers(path, stretchesOf(segments), options),
    );
    const warnings = item.warnings.filter((warning) => warning !== NO_MODEL);
    if (!found) return { changes: { warnings: [...warnings, NO_MODEL] } };

    const { voices, voiceOf } = found;
    if (voices.length === 0) return { changes: { warnings } };
    // Introductions are read once. A name that a member has since taken away is not to come back.
    const isFirstHearing = segments.every(({ speaker }) => speaker === undefined);
    const labels = labelsFor(
      isFirstHearing
        ? introducedNames(segments, found, item.links.people ?? [])
        : voices.map((_, voice) => formerName(segments, voiceOf, voice)),
    );
    return {
      changes: { warnings },
      store: async () => {
        await this.segments.replace(
          item,
          segments.map((segment, index) => ({ ...segment, speaker: labels[voiceOf[index] ?? -1] ?? UNKNOWN })),
        );
        await this.prints.replace(
          item,
          voices.map((voice, index) => ({ ...voice, speaker: labels[index]! })),
        );
      },
    };
  }
}

/** A segment without a time has no sound. */
function stretchesOf(segments: readonly Segment[]): Stretch[] {
  let latest = 0;
  return segments.map(({ start, end }, index) => {
    if (start === undefined) return { start: latest, end: latest };
    latest = start;
    return { start, end: Math.min(end ?? segments[index + 1]?.start ?? Infinity, start + LONGEST_HEARD_SECONDS) };
  });
}
