import clsx from 'clsx';
import { ThumbsUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Citation, ListEntry } from '#libs/contracts/ask';
import { distinctPlaces, PlaceChip, placeLabel } from '#web/items/place-link';
import { Badge } from '#web/ui/badge';
import { ExternalLink } from '#web/ui/external-link';

const MARKER = /(\[\d+\])/;

function CitationChip({ citation }: { citation: Citation }): ReactNode {
  if (citation.removed) return <Badge>Source removed</Badge>;
  const label = `${placeLabel(citation)} in ${citation.title}`;
  return <PlaceChip itemId={citation.itemId} place={citation} aria-label={label} className="mx-px align-[0.08em]" />;
}

/** Each marker becomes a link to its place. One that names no citation stays the text that it is. */
export function AnswerText({
  text,
  citations,
  isQuoted,
}: {
  text: string;
  citations: Citation[];
  isQuoted: boolean;
}): ReactNode {
  const withChips = (words: string): ReactNode =>
    words
      .replace(/^- /gm, '• ')
      .split(MARKER)
      .map((part, index) => {
        const citation = citations.find(({ n }) => part === `[${n}]`);
        return citation ? <CitationChip key={index} citation={citation} /> : part;
      });
  if (!isQuoted) {
    return (
      <p dir="auto" className="text-base leading-relaxed whitespace-pre-line">
        {withChips(text)}
      </p>
    );
  }
  // Each paragraph is one place in a source. A line with no marker is Earmark's own words about it.
  return text.split('\n\n').map((place, index) => (
    <div key={index} className={clsx('grid gap-1.5', MARKER.test(place) && 'border-s-2 border-edge ps-3.5')}>
      {place.split('\n').map((line, row) => (
        <p key={row} dir="auto" className={MARKER.test(line) ? 'source-text' : 'text-sm font-medium text-muted'}>
          {withChips(line)}
        </p>
      ))}
    </div>
  ));
}

interface AnswerListProps {
  heading: string | undefined;
  entries: ListEntry[];
  citations: Citation[];
}

export function AnswerList({ heading, entries, citations }: AnswerListProps): ReactNode {
  const spansItems = new Set(citations.map(({ itemId }) => itemId)).size > 1;
  return (
    <>
      <p>{heading}</p>
      <ul aria-label="Answer" className="card divide-y">
        {entries.map((entry, index) => (
          <Entry
            key={index}
            entry={entry}
            citations={citations.filter(({ n }) => entry.citations.includes(n))}
            namesItems={spansItems}
          />
        ))}
      </ul>
    </>
  );
}

function Entry({
  entry: { name, url, recommended },
  citations,
  namesItems,
}: {
  entry: ListEntry;
  citations: Citation[];
  namesItems: boolean;
}): ReactNode {
  // In a list of items, the name is the title already.
  const titles = [...new Set(citations.map(({ title }) => title))].filter((title) => title !== name);
  return (
    <li className="flex flex-wrap items-center gap-x-3 gap-y-1.5 px-3.5 py-2.5">
      <div className="min-w-0 grow basis-32">
        <p className="flex flex-wrap items-center gap-x-2 font-medium">
          <ExternalLink href={url}>{name}</ExternalLink>
          {recommended && (
            <Badge tone="good" icon={ThumbsUp}>
              Recommended
            </Badge>
          )}
        </p>
        {namesItems && titles.length > 0 && (
          <p className="truncate text-[0.8125rem] text-muted">{titles.join(' · ')}</p>
        )}
      </div>
      <div className="flex flex-wrap gap-1">
        {distinctPlaces(citations).map((citation) => (
          <CitationChip key={citation.n} citation={citation} />
        ))}
      </div>
    </li>
  );
}
