import clsx from 'clsx';
import { Search, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SearchMode } from '#libs/contracts/search';
import { usePages } from '#web/api/queries';
import { CollectionFilter } from '#web/collections/collection-filter';
import { count } from '#web/format/amounts';
import { KINDS } from '#web/library/use-item-list';
import { useTypedParam } from '#web/state/use-typed-param';
import { useUrlState } from '#web/state/use-url-state';
import { Button } from '#web/ui/button';
import { Chips } from '#web/ui/chips';
import { SearchBox, Select } from '#web/ui/fields';
import { Notice } from '#web/ui/notice';
import { Page, PageHeader } from '#web/ui/page';
import { Empty, Loaded, ShowMore } from '#web/ui/states';
import { HitCard } from './hit-card.js';

/** Words come first: a search by meaning finds something for any fragment that has been typed so far. */
const MODES = [
  ['keyword', 'Words'],
  ['hybrid', 'Words and meaning'],
  ['semantic', 'Meaning'],
] as const;

export function SearchPage(): ReactNode {
  const url = useUrlState();
  const [typed, setTyped] = useTypedParam('q');
  const words = url.get('q');
  const mode =
    url.oneOf(
      'mode',
      MODES.map(([name]) => name),
    ) ?? 'keyword';

  return (
    <Page narrow>
      <PageHeader title="Search" />
      <search className="mb-5 grid gap-3">
        <SearchBox
          label="Search everything said and written"
          autoFocus={!words}
          maxLength={2000}
          className="[&_input]:h-12 [&_input]:rounded-xl [&_input]:text-base [&_svg]:top-4"
          value={typed}
          onChange={(event) => setTyped(event.target.value)}
        />
        <div className="flex flex-wrap items-center justify-between gap-3">
          <Chips
            label="How to match"
            choices={MODES}
            value={mode}
            onChange={(name) => url.set({ mode: name === 'keyword' ? '' : name })}
          />
          <div className="flex gap-2 max-sm:w-full max-sm:*:flex-1">
            <CollectionFilter />
            <Select
              aria-label="Kind"
              choices={KINDS}
              value={url.get('kind') ?? ''}
              onChange={(event) => url.set({ kind: event.target.value })}
            />
          </div>
        </div>
      </search>
      {words?.trim() ? (
        <Results words={words} mode={mode} />
      ) : (
        <Empty icon={Search} title="Find the place where it came up">
          Put a phrase in quotation marks to find it exactly, and a minus before a word to leave it out.
        </Empty>
      )}
    </Page>
  );
}

function Results({ words, mode }: { words: string; mode: SearchMode }): ReactNode {
  const url = useUrlState();
  const filters = { collectionId: url.get('collection'), kind: url.oneOf('kind', ['episode', 'document']) };
  const pages = usePages('GET /search', {
    query: { q: words, mode, group: 'item', prefix: !/\s$/.test(words), limit: 10, ...filters },
  });
  const widen = (
    <>
      {(filters.collectionId ?? filters.kind) && (
        <Button onClick={() => url.set({ collection: '', kind: '' })}>Search everywhere</Button>
      )}
      {mode === 'keyword' && <Button onClick={() => url.set({ mode: 'hybrid' })}>Search by meaning too</Button>}
    </>
  );

  return (
    <Loaded query={pages}>
      {({ pages: [first, ...rest] }) => {
        if (!first || first.hits.length === 0)
          return (
            <Empty icon={SearchX} title="Nothing was found" action={widen}>
              Try fewer words, or other ones.
            </Empty>
          );
        return (
          <div
            className={clsx(
              'grid grid-cols-1 gap-3 transition-opacity',
              pages.isPlaceholderData && 'opacity-60 delay-200',
            )}
          >
            <p role="status" className="text-[0.8125rem] text-muted">
              Found in {count(first.total, 'item')}
            </p>
            {first.warnings.map((warning) => (
              <Notice key={warning} tone="warning">
                {warning}
              </Notice>
            ))}
            <ul aria-label="Results" className="grid grid-cols-1 gap-3">
              {[first, ...rest]
                .flatMap((page) => page.hits)
                .map((hit) => (
                  <HitCard key={hit.itemId} hit={hit} />
                ))}
            </ul>
            <ShowMore pages={pages} />
          </div>
        );
      }}
    </Loaded>
  );
}
