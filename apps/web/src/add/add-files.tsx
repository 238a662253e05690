import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { count, fileSize, percent } from '#web/format/amounts';
import { useStore } from '#web/state/store';
import { Button } from '#web/ui/button';
import { Notice } from '#web/ui/notice';
import { Progress } from '#web/ui/progress';
import { Loaded } from '#web/ui/states';
import { DestinationFields, useDestination } from './destination-fields.js';
import { draft, sendDraft } from './draft.js';
import { DropZone } from './drop-zone.js';
import { FileList } from './file-list.js';
import { ListMapping } from './list-mapping.js';
import { folderOf, isArchive, merge, type PickedFile, totalSize } from './picked-files.js';
import { listFields, mayHoldList, useBatchPreview } from './use-batch-preview.js';

const MAX_BATCH_NAME_LENGTH = 200;

export function AddFiles(): ReactNode {
  const { files, choices, sending, error } = useStore(draft, (state) => state);
  const destination = useDestination();
  const preview = useBatchPreview(files, choices);
  const navigate = useNavigate();

  if (sending) return <Uploading files={files} progress={sending.progress} onCancel={sending.cancel} />;

  const change = (next: PickedFile[]): void => draft.set({ files: next, choices: {} });
  const asBatch = files.length > 1 || files.some(isArchive) || Boolean(preview.data?.list);
  const send = async (): Promise<void> => {
    const batchFields = { name: folderOf(files)?.slice(0, MAX_BATCH_NAME_LENGTH), ...listFields(choices) };
    const result = await sendDraft({ asBatch, fields: { ...destination, ...(asBatch && batchFields) } });
    if (result) await navigate(result);
  };

  return (
    <div className="grid grid-cols-1 gap-5">
      <DropZone isCompact={files.length > 0} onPick={(added) => change(merge(draft.state.files, added))} />
      {files.length > 0 && (
        <>
          <FileList files={files} onChange={change} />
          {mayHoldList(files) && (
            <Loaded query={preview} rows={2}>
              {(plan) => (
                <ListMapping
                  plan={plan}
                  files={files}
                  choices={choices}
                  onChange={(next) => draft.set({ files, choices: next })}
                />
              )}
            </Loaded>
          )}
          <DestinationFields hint={preview.data?.list ? 'For rows that name none.' : undefined} />
          {error && <Notice tone="error">{error}</Notice>}
          <Button
            tone="primary"
            className="justify-self-start"
            disabled={preview.isFetching || Boolean(preview.data?.problem)}
            onClick={() => void send()}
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
        {/* Once the server has every byte, it keeps them whatever the browser does. */}
        <Button small disabled={progress === 1} onClick={onCancel}>
          Cancel
        </Button>
      </div>
    </div>
  );
}
