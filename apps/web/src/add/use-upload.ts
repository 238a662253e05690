import { useMutation } from '@tanstack/react-query';
import { useRef, useState } from 'react';
import { useNavigate } from 'react-router';
import { refresh } from '#web/api/queries';
import { upload, type UploadOptions } from '#web/api/upload';
import { itemPath } from '#web/items/item-path';
import { toast } from '#web/ui/toasts';
import { formOf, type PickedFile } from './picked-files.js';

interface Sending {
  files: PickedFile[];
  fields: Record<string, string | undefined>;
  asBatch: boolean;
}

interface Upload {
  start: (sending: Sending) => void;
  cancel: () => void;
  /** From 0 to 1, while it lasts. */
  progress: number | undefined;
  error: Error | null;
}

/** Returns the page that shows the result. */
async function send({ files, fields, asBatch }: Sending, options: UploadOptions): Promise<string> {
  const form = formOf(
    fields,
    files.map(({ file, path }) => (asBatch ? ['files', file, path] : ['file', file, file.name])),
  );
  const warn = (event: Event): void => event.preventDefault();
  addEventListener('beforeunload', warn);
  try {
    return asBatch
      ? `/batches/${(await upload('POST /batches', form, options)).id}`
      : itemPath((await upload('POST /items', form, options)).id);
  } finally {
    removeEventListener('beforeunload', warn);
  }
}

/** An upload goes on when its page is left, and then says in a toast how it ended. */
export function useUpload(): Upload {
  const navigate = useNavigate();
  const [progress, setProgress] = useState(0);
  const request = useRef<AbortController>(undefined);
  const hasLeft = (): boolean => location.pathname !== '/add';

  const mutation = useMutation({
    mutationFn(sending: Sending) {
      request.current = new AbortController();
      setProgress(0);
      return send(sending, { signal: request.current.signal, onProgress: setProgress });
    },
    async onSuccess(path) {
      await refresh('/items', '/collections', '/batches');
      if (hasLeft()) toast('Your upload has finished.');
      else await navigate(path);
    },
    onError: (error) => hasLeft() && toast(`Your upload failed. ${error.message}`, 'error'),
  });
  return {
    start: mutation.mutate,
    cancel: () => request.current?.abort(),
    progress: mutation.isPending ? progress : undefined,
    error: mutation.error,
  };
}
