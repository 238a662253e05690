import type { Item } from '#libs/contracts/items';
import type { ItemEntity } from './item.entity.js';
import { shownStage } from './pipeline-stage.js';

/** An item as the API shows it. */
export function toItem(item: ItemEntity): Item {
  return {
    id: item.id,
    collectionId: item.collectionId,
    title: item.title,
    description: item.description,
    kind: item.kind,
    status: item.status,
    stage: shownStage(item.stage),
    progress: item.progress,
    enriching: item.enriching && item.status === 'ready',
    waitingFor: item.waitingFor,
    error: item.error,
    warnings: item.warnings,
    language: item.language,
    durationSeconds: item.durationSeconds,
    pageCount: item.pageCount,
    summary: item.summary,
    fileName: item.fileName,
    mediaType: item.mediaType,
    sizeBytes: item.sizeBytes,
    hasAudio: item.hasAudio,
    hasCover: item.hasCover,
    machineTranscript: item.machineTranscript,
    publishedAt: item.publishedAt?.toISOString() ?? null,
    createdAt: item.createdAt.toISOString(),
  };
}
