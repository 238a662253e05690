import { type ReactNode, useState } from 'react';
import { count, fileSize, percent } from '#web/format/amounts';
import { Button } from '#web/ui/button';
import { Notice } from '#web/ui/notice';
import { Progress } from '#web/ui/progress';
import { Loaded } from '#web/ui/states';
import { DestinationFields, useDestination } from './destination-fields.js';
import { DropZone } from './drop-zone.js';
import { FileList } from './file-list.js';
import { ListMapping } from './list-mapping.js';
import { isArchive, merge, type PickedFile, totalSize } from './picked-files.js';
import { type ListChoices, listFields, mayHoldList, useBatchPreview } from './use-batch-preview.js';
import { useUpload } from './use-upload.js';

export function AddFiles(): ReactNode {
  const [files, setFiles] = useState<PickedFile[]>([]);
  const [choices, setChoices] = useState<ListChoices>({});
  const destination = useDestination();
  const preview = useBatchPreview(files, choices);
  const { start, cancel, progress, error } = useUpload();

  if (progress !== undefined) return <Uploading files={files} progress={progress} onCancel={cancel} />;

  const change = (next: PickedFile[]): void => {
    setFiles(next);
    setChoices({});
  };
  const asBatch = files.length > 1 || files.some(isArchive) || Boolean(preview.data?.list);
  const send = (): void => start({ files, asBatch, fields: { ...destination, ...(asBatch && listFields(choices)) } });

  return (
    <div className="grid grid-cols-1 gap-5">
      <DropZone isCompact={files.length > 0} onPick={(added) => change(merge(files, added))} />
      {files.length > 0 && (
        <>
          <FileList files={files} onChange={change} />
          {mayHoldList(files) && (
            <Loaded query={preview} rows={2}>
              {(plan) => <ListMapping plan={plan} files={files} choices={choices} onChange={setChoices} />}
            </Loaded>
          )}
          <DestinationFields />
          {error && <Notice tone="error">{error.message}</Notice>}
          <Button
            tone="primary"
            className="justify-self-start"
            disabled={preview.isFetching || Boolean(preview.data?.problem)}
            onClick={send}
          >
            Add {preview.data ? count(preview.data.total - preview.data.failed, 'item') : count(files.length, 'file')}
          </Button>
        </>
      )}
    </div>
  );
}

function Uploading({
  files,
  progress,
  onCancel,
}: {
  files: PickedFile[];
  progress: number;
  onCancel: () => void;
}): ReactNode {
  const size = totalSize(files);
  return (
    <div className="card grid gap-3 p-6">
      <h2 className="text-lg">
        {progress < 1 ? 'Uploading' : 'Storing'} {count(files.length, 'file')}
      </h2>
      <Progress label="Upload progress" share={progress} />
      <div className="flex items-center justify-between gap-4">
        <p className="text-sm text-muted tabular-nums">
          {percent(progress)} of {fileSize(size)}
        </p>
        <Button small onClick={onCancel}>
          Cancel
        </Button>
      </div>
    </div>
  );
}
