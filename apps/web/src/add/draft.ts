import { refresh } from '#web/api/queries';
import { upload, type UploadOptions } from '#web/api/upload';
import { itemPath } from '#web/items/item-path';
import { Store } from '#web/state/store';
import { toast } from '#web/ui/toasts';
import { formOf, type PickedFile } from './picked-files.js';
import type { ListChoices } from './use-batch-preview.js';

interface Draft {
  files: PickedFile[];
  choices: ListChoices;
  /** Set while the files are being sent. `progress` goes from 0 to 1. */
  sending?: { progress: number; cancel: () => void };
  error?: string;
}

interface Sending {
  fields: Record<string, string | undefined>;
  asBatch: boolean;
}

const EMPTY: Draft = { files: [], choices: {} };

/** The files that were picked, and their upload. It lives outside React, so both outlast a change of tab or page. */
export const draft = new Store(EMPTY);

/** Returns the page that shows the result. If the upload fails or is cancelled, the files stay picked. */
export async function sendDraft(sending: Sending): Promise<string | undefined> {
  const { files, choices } = draft.state;
  const request = new AbortController();
  const onProgress = (progress: number): void =>
    draft.set({ files, choices, sending: { progress, cancel: () => request.abort() } });
  const warn = (event: Event): void => event.preventDefault();

  onProgress(0);
  addEventListener('beforeunload', warn);
  try {
    const path = await send(files, sending, { signal: request.signal, onProgress });
    await refresh('/items', '/collections', '/batches');
    draft.set(EMPTY);
    if (isOnShow()) return path;
    toast('Your upload has finished.');
  } catch (failure) {
    const error = request.signal.aborted ? undefined : (failure as Error).message;
    draft.set({ files, choices, error });
    if (error && !isOnShow()) toast(`Your upload failed. ${error}`, 'error');
  } finally {
    removeEventListener('beforeunload', warn);
  }
  return undefined;
}

function isOnShow(): boolean {
  return location.pathname === '/add' && (new URLSearchParams(location.search).get('tab') ?? 'files') === 'files';
}

async function send(files: PickedFile[], { fields, asBatch }: Sending, options: UploadOptions): Promise<string> {
  const form = formOf(
    fields,
    files.map(({ file, path }) => (asBatch ? ['files', file, path] : ['file', file, file.name])),
  );
  return asBatch
    ? `/batches/${(await upload('POST /batches', form, options)).id}`
    : itemPath((await upload('POST /items', form, options)).id);
}
