import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { count, facts, fileSize } from '#web/format/amounts';
import { Button, IconButton } from '#web/ui/button';
import { type PickedFile, totalSize } from './picked-files.js';

const MAX_LISTED = 200;

export function FileList({
  files,
  onChange,
}: {
  files: PickedFile[];
  onChange: (files: PickedFile[]) => void;
}): ReactNode {
  return (
    <section aria-label="Chosen files" className="card">
      <div className="flex items-center justify-between py-2 pr-2 pl-4 text-sm font-semibold">
        {facts(count(files.length, 'file'), fileSize(totalSize(files)))}
        <Button small tone="quiet" onClick={() => onChange([])}>
          Clear
        </Button>
      </div>
      <ul className="max-h-64 overflow-y-auto text-sm">
        {files.slice(0, MAX_LISTED).map((picked) => (
          <li key={picked.path} className="flex items-center gap-3 border-t py-1 pr-2 pl-4">
            <span className="grow truncate">{picked.path}</span>
            <span className="shrink-0 text-muted tabular-nums">{fileSize(picked.file.size)}</span>
            <IconButton
              small
              icon={X}
              label={`Leave out ${picked.path}`}
              onClick={() => onChange(files.filter((other) => other !== picked))}
            />
          </li>
        ))}
        {files.length > MAX_LISTED && (
          <li className="border-t px-4 py-2.5 text-muted">and {count(files.length - MAX_LISTED, 'more', 'more')}</li>
        )}
      </ul>
    </section>
  );
}
