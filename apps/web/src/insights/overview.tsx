import type { ReactNode } from 'react';
import type { Insights } from '#libs/contracts/insights';
import type { Item } from '#libs/contracts/items';
import { capitalised, leadOf } from '#libs/contracts/summary';
import { ModeBadge } from '#web/ask/mode-badge';
import { PlacedQuote } from '#web/items/place-link';
import { ExternalLink } from '#web/ui/external-link';
import { LongText } from '#web/ui/long-text';
import { Loaded } from '#web/ui/states';
import { Chapters } from './chapters.js';
import { NotReady } from './not-ready.js';
import { SimilarItems } from './similar-items.js';
import { Topics } from './topics.js';
import { useInsights } from './use-insights.js';

export function Overview({ item }: { item: Item }): ReactNode {
  const insights = useInsights(item);
  const isReady = item.status === 'ready';
  return (
    <div className="grid grid-cols-1 gap-8 py-6">
      {isReady || insights.data ? (
        <Loaded query={insights}>{(data) => <Findings item={item} insights={data} />}</Loaded>
      ) : (
        <NotReady item={item} />
      )}
      {(item.description || item.sourceUrl) && (
        <Part title="About">
          {item.description && <LongText text={item.description} />}
          {item.sourceUrl && (
            <p className="mt-2 text-sm">
              <ExternalLink href={item.sourceUrl}>Where it came from</ExternalLink>
            </p>
          )}
        </Part>
      )}
      {isReady && (
        <Part title={item.kind === 'episode' ? 'Similar episodes and documents' : 'Similar items'}>
          <SimilarItems item={item} />
        </Part>
      )}
    </div>
  );
}

function Findings({
  item,
  insights: { summary, mode, keyPoints, chapters, topics },
}: {
  item: Item;
  insights: Insights;
}): ReactNode {
  const isQuoted = mode === 'extractive' && keyPoints.length > 0;
  const lead = isQuoted ? leadOf(summary) : undefined;
  return (
    <>
      {summary && (
        <Part title="Summary" note={!lead && <ModeBadge mode={mode} />}>
          {lead && (
            <>
              <p dir="auto" className="text-lg leading-relaxed">
                {lead}
              </p>
              <div className="mt-5 mb-1.5 flex items-center justify-between gap-3">
                <h3 className="text-sm font-semibold">Main points</h3>
                <ModeBadge mode={mode} />
              </div>
            </>
          )}
          {isQuoted ? (
            keyPoints.map((point, index) => (
              <PlacedQuote key={index} itemId={item.id} place={point}>
                {capitalised(point.quote)}
              </PlacedQuote>
            ))
          ) : (
            <p dir="auto" className="leading-relaxed whitespace-pre-line">
              {summary}
            </p>
          )}
        </Part>
      )}
      {chapters.length > 0 && (
        <Part title="Chapters">
          <Chapters item={item} chapters={chapters} />
        </Part>
      )}
      {topics.length > 0 && (
        <Part title="Topics">
          <Topics topics={topics} />
        </Part>
      )}
    </>
  );
}

function Part({ title, note, children }: { title: string; note?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <section>
      <div className="mb-2.5 flex items-center justify-between gap-3">
        <h2 className="eyebrow">{title}</h2>
        {note}
      </div>
      {children}
    </section>
  );
}
