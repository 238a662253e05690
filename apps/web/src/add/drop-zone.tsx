import clsx from 'clsx';
import { FilePlus2, FolderOpen, Upload } from 'lucide-react';
import { type ReactNode, useEffectEvent, useLayoutEffect, useState } from 'react';
import { FileButton } from '#web/ui/file-button';
import { toast } from '#web/ui/toasts';
import { fromDrop, fromInput, type PickedFile } from './picked-files.js';

export function DropZone({
  isCompact,
  onPick,
}: {
  isCompact: boolean;
  onPick: (files: PickedFile[]) => void;
}): ReactNode {
  const isDragging = useWindowDrop(onPick);
  const pick = (files: File[]): void => onPick(fromInput(files));
  return (
    <div
      className={clsx(
        'flex flex-col items-center rounded-2xl rounded-tr-[3rem] border-2 border-dashed px-5 text-center transition',
        isCompact ? 'py-5' : 'py-12 sm:py-16',
        isDragging ? 'border-link bg-mark-tint' : 'border-edge',
      )}
    >
      {!isCompact && (
        <>
          <Upload className="size-7 text-link" />
          <h2 className="mt-3 text-xl">Drop files or a folder here</h2>
          <p className="mt-1 mb-5 max-w-md text-sm text-muted">
            Audio and video, transcripts, PDFs, office files, books and scans. A ZIP, or a CSV list with its files,
            becomes a batch.
          </p>
        </>
      )}
      <div className="flex flex-wrap justify-center gap-2">
        <FileButton picks="files" tone={isCompact ? 'plain' : 'primary'} icon={FilePlus2} onPick={pick}>
          Choose files
        </FileButton>
        <FileButton picks="folder" className="pointer-coarse:hidden" icon={FolderOpen} onPick={pick}>
          Choose a folder
        </FileButton>
      </div>
    </div>
  );
}

/** The whole window takes the drop. One that missed a target would make the browser open the file instead. */
function useWindowDrop(onPick: (files: PickedFile[]) => void): boolean {
  const [isDragging, setDragging] = useState(false);
  const onDrop = useEffectEvent((event: DragEvent) => {
    event.preventDefault();
    setDragging(false);
    if (event.dataTransfer)
      fromDrop(event.dataTransfer).then(onPick, () => toast('That folder could not be read.', 'error'));
  });

  // Listening before the zone is painted, so that no drop on it is missed.
  useLayoutEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    const onDragOver = (event: DragEvent): void => {
      event.preventDefault();
      setDragging(true);
    };
    addEventListener('dragover', onDragOver, { signal });
    addEventListener('dragleave', ({ relatedTarget }) => setDragging(relatedTarget !== null), { signal });
    addEventListener('drop', (event) => onDrop(event), { signal });
    return () => listening.abort();
  }, []);
  return isDragging;
}
