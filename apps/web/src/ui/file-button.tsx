import { type ComponentProps, type ReactNode, useRef } from 'react';
import { Button } from './button.js';

interface FileButtonProps extends ComponentProps<typeof Button> {
  picks?: 'file' | 'files' | 'folder';
  onPick: (files: File[]) => void;
}

export function FileButton({ picks = 'file', onPick, ...button }: FileButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button {...button} onClick={() => input.current?.click()} />
      <input
        ref={input}
        type="file"
        hidden
        multiple={picks !== 'file'}
        {...(picks === 'folder' && { webkitdirectory: '' })}
        onChange={({ target }) => {
          onPick([...(target.files ?? [])]);
          // Or else picking the same file again would be no change.
          target.value = '';
        }}
      />
    </>
  );
}
