import { LibraryBig, LoaderCircle, type LucideIcon, Rss, Sprout, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { useMay } from '#web/session/viewer';
import { Empty } from '#web/ui/states';

const OFFER =
  'card flex flex-col items-start rounded-tr-[2.25rem] p-5 text-left transition hover:border-edge hover:shadow-raised';

export function Welcome(): ReactNode {
  const samples = useAction(async () => {
    await call('POST /samples');
    await refresh('/items', '/collections');
  });
  if (!useMay()('write'))
    return (
      <Empty icon={LibraryBig} title="Nothing here yet">
        Episodes and documents will appear as they are added.
      </Empty>
    );

  return (
    <section className="py-2 sm:py-10">
      <h2 className="text-[1.75rem] leading-[1.2] sm:text-5xl">
        Ask anything.
        <br />
        Land on <mark className="px-1">the very second.</mark>
      </h2>
      <p className="mt-4 max-w-lg text-base text-muted">
        Add podcasts, recordings or documents. Every answer links to the moment or the page that it came from.
      </p>
      <div className="mt-8 grid gap-4 md:grid-cols-3">
        <Link to="/add" className={OFFER}>
          <Offer icon={Upload} title="Add files">
            Audio, video, PDFs, office files, or a whole folder.
          </Offer>
        </Link>
        <Link to="/add?tab=feed" className={OFFER}>
          <Offer icon={Rss} title="Add a feed">
            Follow a podcast, and new episodes arrive by themselves.
          </Offer>
        </Link>
        <button type="button" disabled={samples.isPending} className={OFFER} onClick={() => samples.mutate()}>
          <Offer icon={samples.isPending ? LoaderCircle : Sprout} title="Load the samples">
            A few short episodes and a PDF to try it on.
          </Offer>
        </button>
      </div>
    </section>
  );
}

function Offer({ icon: Icon, title, children }: { icon: LucideIcon; title: string; children: string }): ReactNode {
  return (
    <>
      <span className="flex items-center gap-2.5 font-display text-lg font-semibold">
        <Icon className="size-5 text-link" />
        {title}
      </span>
      <span className="mt-1.5 text-sm text-muted">{children}</span>
    </>
  );
}
