import { Menu as Base } from '@base-ui/react/menu';
import clsx from 'clsx';
import { Check, Ellipsis, type LucideIcon } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { Link } from 'react-router';
import { IconButton } from './button.js';
import type { Choices } from './fields.js';

const ROW =
  'flex min-h-9 cursor-pointer items-center gap-2.5 rounded-md px-2.5 text-sm outline-none data-highlighted:bg-tint';

interface MenuProps {
  trigger: ReactElement;
  align?: 'start' | 'end';
  children: ReactNode;
}

export function Menu({ trigger, align = 'end', children }: MenuProps): ReactNode {
  return (
    <Base.Root>
      <Base.Trigger render={trigger} />
      <Base.Portal>
        <Base.Positioner align={align} sideOffset={6} collisionPadding={8}>
          <Base.Popup className="card max-h-(--available-height) max-w-80 min-w-44 overflow-y-auto p-1.5 shadow-raised outline-none">
            {children}
          </Base.Popup>
        </Base.Positioner>
      </Base.Portal>
    </Base.Root>
  );
}

export function MoreMenu({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return <Menu trigger={<IconButton icon={Ellipsis} label={label} />}>{children}</Menu>;
}

interface RowProps {
  icon: LucideIcon;
  children: ReactNode;
}

export function MenuItem({
  icon: Icon,
  danger,
  onClick,
  children,
}: RowProps & { danger?: boolean; onClick: () => void }): ReactNode {
  return (
    <Base.Item className={clsx(ROW, danger && 'text-danger')} onClick={onClick}>
      <Icon className={clsx(!danger && 'text-muted')} />
      {children}
    </Base.Item>
  );
}

export function MenuLink({
  icon: Icon,
  to,
  download,
  children,
}: RowProps & { to: string; download?: boolean }): ReactNode {
  return (
    <Base.LinkItem closeOnClick className={ROW} render={download ? <a href={to} download /> : <Link to={to} />}>
      <Icon className="text-muted" />
      {children}
    </Base.LinkItem>
  );
}

interface MenuChoicesProps {
  label: string;
  choices: Choices;
  value: string;
  onChange: (value: string) => void;
}

export function MenuChoices({ label, choices, value, onChange }: MenuChoicesProps): ReactNode {
  return (
    <Base.RadioGroup value={value} onValueChange={onChange}>
      <Base.GroupLabel className="eyebrow px-2.5 py-1.5">{label}</Base.GroupLabel>
      {choices.map(([choice, name]) => (
        <Base.RadioItem key={choice} value={choice} closeOnClick className={ROW}>
          <Check className={clsx(choice !== value && 'invisible')} />
          <span className="truncate">{name}</span>
        </Base.RadioItem>
      ))}
    </Base.RadioGroup>
  );
}

export function MenuSeparator(): ReactNode {
  return <Base.Separator className="-mx-1.5 my-1.5 border-t" />;
}
