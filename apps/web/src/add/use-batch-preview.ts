import { keepPreviousData, useQuery, type UseQueryResult } from '@tanstack/react-query';
import type { BatchPreview, ColumnMapping } from '#libs/contracts/batches';
import { call } from '#web/api/client';
import { formOf, isArchive, isTable, type PickedFile, totalSize } from './picked-files.js';

/** An archive has to be sent whole for each preview, which is not worth it for a large one. */
const MAX_PREVIEWED_ARCHIVE_BYTES = 30_000_000;
const MAY_BE_TRANSCRIPT = /\.(txt|md|json|html?|vtt|srt)$/i;
const OPENING_BYTES = 16_384;

/** How to read a CSV list. Whatever is left out, the server works out. */
export interface ListChoices {
  list?: string;
  mapping?: ColumnMapping;
  dateOrder?: string;
}

export function listFields({ mapping, ...rest }: ListChoices): Record<string, string | undefined> {
  return { ...rest, mapping: mapping && JSON.stringify(mapping) };
}

export function mayHoldList(files: PickedFile[]): boolean {
  const archives = files.filter(isArchive);
  return totalSize(archives) <= MAX_PREVIEWED_ARCHIVE_BYTES && (archives.length > 0 || files.some(isTable));
}

export function useBatchPreview(files: PickedFile[], choices: ListChoices): UseQueryResult<BatchPreview> {
  const parts = files.map((picked): [string, Blob, string] => ['files', partToRead(picked), picked.path]);
  return useQuery({
    queryKey: ['POST /batches/preview', files.map(({ path, file }) => [path, file.size, file.lastModified]), choices],
    queryFn: ({ signal }) => call('POST /batches/preview', { body: formOf(listFields(choices), parts), signal }),
    enabled: mayHoldList(files),
    placeholderData: mayHoldList(files) ? keepPreviousData : undefined,
    staleTime: Infinity,
  });
}

function partToRead(picked: PickedFile): Blob {
  if (isTable(picked) || isArchive(picked)) return picked.file;
  return picked.file.slice(0, MAY_BE_TRANSCRIPT.test(picked.path) ? OPENING_BYTES : 0);
}
