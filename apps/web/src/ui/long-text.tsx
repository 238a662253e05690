import clsx from 'clsx';
import { type ReactNode, useState } from 'react';

const FOLDED_FROM_LENGTH = 200;

export function LongText({ text }: { text: string }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const isLong = text.length > FOLDED_FROM_LENGTH;
  return (
    <div className="max-w-prose min-w-0 text-sm">
      <p dir="auto" className={clsx('text-muted', isLong && !isOpen ? 'line-clamp-2' : 'whitespace-pre-line')}>
        {text}
      </p>
      {isLong && (
        <button type="button" aria-expanded={isOpen} className="link mt-1" onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Less' : 'More'}
        </button>
      )}
    </div>
  );
}
