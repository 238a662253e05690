import type { ReactNode } from 'react';
import type { Choices } from './fields.js';

interface ChipsProps {
  label: string;
  choices: Choices;
  value: string;
  onChange: (value: string) => void;
}

/** A choice among a few, all in view. */
export function Chips({ label, choices, value, onChange }: ChipsProps): ReactNode {
  return (
    <div role="group" aria-label={label} className="flex flex-wrap gap-1.5">
      {choices.map(([choice, name]) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          onClick={() => onChange(choice)}
          className="h-8 rounded-full bg-tint px-3 text-[0.8125rem] font-medium transition hover:bg-line aria-pressed:bg-ink aria-pressed:text-paper"
        >
          {name}
        </button>
      ))}
    </div>
  );
}
