import clsx from 'clsx';
import type { ReactNode } from 'react';

export function PageTitle({ children }: { children: string }): ReactNode {
  return <title>{`${children} · Earmark`}</title>;
}

export function Page({ narrow, children }: { narrow?: boolean; children: ReactNode }): ReactNode {
  return (
    <div className={clsx('mx-auto w-full px-4 py-6 sm:px-8 sm:py-9', narrow ? 'max-w-4xl' : 'max-w-6xl')}>
      {children}
    </div>
  );
}

interface HeadingProps {
  title: string;
  description?: ReactNode;
  actions?: ReactNode;
}

export function PageHeader({ title, description, actions }: HeadingProps): ReactNode {
  return (
    <header className="mb-6 flex flex-wrap items-center justify-between gap-x-6 gap-y-3">
      <PageTitle>{title}</PageTitle>
      <div className="min-w-0">
        <h1 className="text-[1.75rem] leading-tight sm:text-[2rem]">{title}</h1>
        {description && <p className="mt-1 text-muted">{description}</p>}
      </div>
      {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
    </header>
  );
}

export function Section({ title, description, actions, children }: HeadingProps & { children?: ReactNode }): ReactNode {
  return (
    <section className="mt-9 first:mt-0">
      <div className="mb-3 flex flex-wrap items-center justify-between gap-x-6 gap-y-2">
        <div className="min-w-0 grow basis-40">
          <h2 className="text-lg">{title}</h2>
          {description && <p className="mt-0.5 max-w-prose text-sm text-muted">{description}</p>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2">{actions}</div>}
      </div>
      {children}
    </section>
  );
}
