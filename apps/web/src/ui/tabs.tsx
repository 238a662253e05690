import { Tabs as Base } from '@base-ui/react/tabs';
import clsx from 'clsx';
import { type ReactNode, useRef } from 'react';

export const TAB_ROW = 'flex shrink-0 flex-wrap gap-x-5 shadow-[inset_0_-1px_var(--color-line)] sm:gap-x-6';
export const TAB =
  'flex h-11 shrink-0 items-center border-b-[3px] border-transparent pt-0.5 text-sm font-semibold text-muted -outline-offset-2 hover:text-ink aria-selected:border-ear aria-selected:text-ink aria-[current=page]:border-ear aria-[current=page]:text-ink';

export interface Tab {
  name: string;
  label: string;
  content: ReactNode;
}

interface TabsProps {
  label: string;
  tabs: Tab[];
  /** The first tab is shown when this names none. */
  selected: string | undefined;
  onSelect: (name: string) => void;
  /** The row of tabs stays at the top of the window. */
  isSticky?: boolean;
  classes?: { root?: string; list?: string; panel?: string };
}

export function Tabs({ label, tabs, selected, onSelect, isSticky, classes = {} }: TabsProps): ReactNode {
  const shown = tabs.find(({ name }) => name === selected) ?? tabs[0];
  const root = useRef<HTMLDivElement>(null);
  // Tabs that stick to the top can be chosen from far down a long panel. The next one starts at its own top.
  const select = (name: string): void => {
    if (root.current && root.current.getBoundingClientRect().top < 0) root.current.scrollIntoView();
    onSelect(name);
  };
  return (
    <Base.Root ref={root} value={shown?.name} onValueChange={select} className={classes.root}>
      <Base.List
        data-sticks={isSticky || undefined}
        aria-label={label}
        className={clsx(TAB_ROW, isSticky && 'sticky top-(--top-bar) z-20 -mx-4 bg-paper px-4', classes.list)}
      >
        {tabs.map((tab) => (
          <Base.Tab key={tab.name} value={tab.name} className={TAB}>
            {tab.label}
          </Base.Tab>
        ))}
      </Base.List>
      {tabs.map(({ name, content }) => (
        <Base.Panel key={name} value={name} className={clsx('-outline-offset-2', classes.panel)}>
          {content}
        </Base.Panel>
      ))}
    </Base.Root>
  );
}
