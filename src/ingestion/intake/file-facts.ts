import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { ItemFailure } from '#libs/contracts/item-failure';
import { detectFormat } from '#libs/extract/detect';
import type { ItemEntity } from '#src/library/items/item.entity';
import type { LocalFile } from '#src/platform/storage/local-file';

export type FileFacts = Pick<ItemEntity, 'fileName' | 'sizeBytes' | 'contentHash' | 'kind' | 'mediaType' | 'hasAudio'>;

/** What can be told of a file at once. One that cannot be read is let through, to fail as an item with its cause. */
export async function fileFacts(file: LocalFile, transcript?: LocalFile): Promise<FileFacts> {
  const format = await detectFormat(file.path, file.name).catch((error: unknown) => {
    if (!(error instanceof ItemFailure)) throw error;
  });
  const hash = createHash('sha256');
  for (const { path } of transcript ? [file, transcript] : [file]) {
    for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  }
  return {
    fileName: file.name,
    sizeBytes: (await stat(file.path)).size,
    contentHash: hash.digest('hex'),
    kind: format?.kind ?? 'document',
    mediaType: format?.mediaType ?? null,
    hasAudio: format?.isRecording ?? false,
  };
}
