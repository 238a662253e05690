import type { ReactNode } from 'react';
import { Link, useLocation } from 'react-router';
import { Logo } from '#web/ui/logo';
import { PageTitle } from '#web/ui/page';

interface EntryLayoutProps {
  title: string;
  description?: ReactNode;
  children?: ReactNode;
}

/** The frame of the pages on which one gets in. */
export function EntryLayout({ title, description, children }: EntryLayoutProps): ReactNode {
  return (
    <div className="grid min-h-dvh grid-cols-1 max-lg:content-start lg:grid-cols-[5fr_6fr]">
      <PageTitle>{title}</PageTitle>
      <header className="chrome flex flex-col justify-between px-6 py-4 lg:p-12">
        <Logo />
        <div className="max-lg:hidden">
          <Waveform />
          <p className="mt-10 font-display text-5xl leading-[1.05] font-semibold tracking-tight">
            Ask anything.
            <br />
            Land on <span className="text-ear">the very second.</span>
          </p>
          <p className="mt-5 max-w-sm text-base text-muted">
            Your podcasts and documents, with answers that show where they came from.
          </p>
        </div>
      </header>
      <main className="mx-auto grid w-full max-w-md grid-cols-1 content-center gap-5 px-6 py-10">
        <div>
          <h1 className="text-3xl">{title}</h1>
          {description && <p className="mt-2 text-muted">{description}</p>}
        </div>
        {children}
      </main>
    </div>
  );
}

function Waveform(): ReactNode {
  const bars = Array.from(
    { length: 40 },
    (_, bar) => 4 + 38 * Math.abs(Math.sin(bar * 0.9) * Math.sin(bar * 0.23 + 0.4)),
  );
  return (
    <svg viewBox="0 0 480 100" aria-hidden className="w-full max-w-lg" strokeWidth={5} strokeLinecap="round">
      {bars.map((reach, bar) => (
        <path
          key={bar}
          d={`M${4 + bar * 12} ${50 - reach}v${reach * 2}`}
          className={bar >= 17 && bar <= 23 ? 'stroke-ear' : 'stroke-edge'}
        />
      ))}
    </svg>
  );
}

export function BackToSignIn(): ReactNode {
  return (
    <Link to="/sign-in" className="link justify-self-start text-sm">
      Back to sign-in
    </Link>
  );
}

/** A link carries its token after the #, which browsers send to no server and so to no log. */
export function useLinkToken(): string {
  return useLocation().hash.slice(1);
}
