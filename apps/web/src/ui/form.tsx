import { useMutation } from '@tanstack/react-query';
import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Button } from './button.js';
import { Notice } from './notice.js';

/** What a form holds when it is sent. */
export class Fields {
  constructor(private readonly data: FormData) {}

  text(name: string): string {
    return this.all(name)[0] ?? '';
  }

  optional(name: string): string | undefined {
    return this.text(name).trim() || undefined;
  }

  checked(name: string): boolean {
    return this.data.has(name);
  }

  all(name: string): string[] {
    return this.data.getAll(name).filter((value) => typeof value === 'string');
  }

  /** The entries of a field that takes one a line, or with commas between them. */
  list(name: string): string[] {
    return this.text(name)
      .split(/[,\n]/)
      .map((entry) => entry.trim())
      .filter(Boolean);
  }
}

export interface FormProps {
  submitLabel: string;
  /** If it fails, the form shows why and keeps what was typed. */
  onSubmit: (fields: Fields) => Promise<unknown>;
  onCancel?: () => void;
  danger?: boolean;
  wideButton?: boolean;
  children?: ReactNode;
}

export function Form({ submitLabel, onSubmit, onCancel, danger, wideButton, children }: FormProps): ReactNode {
  const submission = useMutation({ mutationFn: onSubmit });
  return (
    <form
      className="grid grid-cols-1 gap-4"
      onSubmit={(event) => {
        event.preventDefault();
        submission.mutate(new Fields(new FormData(event.currentTarget)));
      }}
    >
      {children}
      {submission.error && <Notice tone="error">{submission.error.message}</Notice>}
      <div className={clsx('flex gap-2 pt-1', onCancel && 'justify-end')}>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button
          type="submit"
          tone={danger ? 'danger' : 'primary'}
          busy={submission.isPending}
          className={clsx(wideButton && 'grow')}
        >
          {submitLabel}
        </Button>
      </div>
    </form>
  );
}
