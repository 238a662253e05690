import { ChevronDown, ChevronUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '#web/ui/button';
import { SearchBox } from '#web/ui/fields';
import type { Find } from './use-find.js';

export function FindBar({
  label,
  find: { text, setText, matches, current, step },
}: {
  label: string;
  find: Find;
}): ReactNode {
  return (
    <div className="flex min-w-0 grow items-center gap-1">
      <SearchBox
        label={label}
        className="grow"
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={({ key, shiftKey }) => key === 'Enter' && step(shiftKey ? -1 : 1)}
      />
      {text.trim() && (
        <>
          <p role="status" className="px-1.5 text-[0.8125rem] whitespace-nowrap text-muted tabular-nums">
            {matches.length > 0 ? `${current + 1} of ${matches.length}` : 'Not found'}
          </p>
          <IconButton
            small
            icon={ChevronUp}
            label="Previous match"
            disabled={matches.length === 0}
            onClick={() => step(-1)}
          />
          <IconButton
            small
            icon={ChevronDown}
            label="Next match"
            disabled={matches.length === 0}
            onClick={() => step(1)}
          />
        </>
      )}
    </div>
  );
}
