import clsx from 'clsx';
import { ChevronDown, Search } from 'lucide-react';
import { type ComponentProps, type ReactNode, useId } from 'react';

interface Labelled {
  label: string;
  hint?: string;
}

interface FieldProps extends Labelled {
  children: (control: { id: string; 'aria-describedby'?: string }) => ReactNode;
}

function Field({ label, hint, children }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="grid min-w-0 content-start gap-1.5">
      <label htmlFor={id} className="text-sm font-medium">
        {label}
      </label>
      {children({ id, 'aria-describedby': hint && `${id}-hint` })}
      {hint && (
        <p id={`${id}-hint`} className="text-[0.8125rem] text-muted">
          {hint}
        </p>
      )}
    </div>
  );
}

export function TextField({ label, hint, ...rest }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <input className="control" {...control} {...rest} />}
    </Field>
  );
}

export function TextArea({ label, hint, ...rest }: Labelled & ComponentProps<'textarea'>): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <textarea rows={3} className="control py-2" {...control} {...rest} />}
    </Field>
  );
}

/** Each value with its label, in the order shown. */
export type Choices = readonly (readonly [value: string, label: string])[];
type SelectProps = ComponentProps<'select'> & { choices: Choices };

/** The browser's own, which on a phone is the best picker there is. */
export function Select({ choices, className, ...rest }: SelectProps): ReactNode {
  return (
    <span className={clsx('relative block min-w-0', className)}>
      <select className="control appearance-none truncate pr-8" {...rest}>
        {choices.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      <ChevronDown className="pointer-events-none absolute top-3 right-2.5 text-muted" />
    </span>
  );
}

export function SelectField({ label, hint, ...rest }: Labelled & SelectProps): ReactNode {
  return (
    <Field label={label} hint={hint}>
      {(control) => <Select {...control} {...rest} />}
    </Field>
  );
}

export function CheckField({ label, hint, ...rest }: Labelled & ComponentProps<'input'>): ReactNode {
  return (
    <label className="flex cursor-pointer gap-2.5 text-sm">
      <input type="checkbox" className="mt-0.5 size-4 shrink-0" {...rest} />
      <span>
        <span className="font-medium">{label}</span>
        {hint && <span className="block text-[0.8125rem] text-muted">{hint}</span>}
      </span>
    </label>
  );
}

export function SearchBox({ label, className, ...rest }: { label: string } & ComponentProps<'input'>): ReactNode {
  return (
    <span className={clsx('relative block min-w-0', className)}>
      <Search className="pointer-events-none absolute top-3 left-3 text-muted" />
      <input type="search" dir="auto" aria-label={label} placeholder={label} className="control pl-9" {...rest} />
    </span>
  );
}
