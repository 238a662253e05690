import { type ReactNode, useEffect, useEffectEvent } from 'react';
import { useParams } from 'react-router';
import type { Item } from '#libs/contracts/items';
import { ItemAsk } from '#web/ask/item-ask';
import { Mentions } from '#web/insights/mentions';
import { Overview } from '#web/insights/overview';
import { isActive, player } from '#web/player/player';
import { ItemContent } from '#web/reader/item-content';
import { useUrlState } from '#web/state/use-url-state';
import { useWideScreen } from '#web/state/use-wide-screen';
import { Page } from '#web/ui/page';
import { Loaded } from '#web/ui/states';
import { type Tab, Tabs } from '#web/ui/tabs';
import { ItemHeader } from './item-header.js';
import { useItem } from './use-item.js';
import { usePlace } from './use-place.js';

export function ItemPage(): ReactNode {
  const { id } = useParams();
  const query = useItem(id);
  const isWide = useWideScreen();
  const page = (
    <Page narrow>
      <Loaded query={query}>{(item) => <ItemView key={item.id} item={item} isWide={isWide} />}</Loaded>
    </Page>
  );
  return (
    <div className={query.data && isWide ? 'pr-(--panel) [--panel:clamp(26rem,32vw,34rem)]' : undefined}>{page}</div>
  );
}

function ItemView({ item, isWide }: { item: Item; isWide: boolean }): ReactNode {
  const url = useUrlState();
  useCueFromAddress(item);

  const content = <ItemContent item={item} />;
  const panels: Tab[] = [
    { name: 'overview', label: 'Overview', content: <Overview item={item} /> },
    { name: 'mentions', label: 'Mentions', content: <Mentions item={item} /> },
    { name: 'ask', label: 'Ask', content: <ItemAsk item={item} /> },
  ];
  const tabs = { label: 'About this item', selected: url.get('tab'), onSelect: (tab: string) => url.set({ tab }) };

  return (
    <>
      <ItemHeader item={item} />
      {isWide ? (
        <>
          {content}
          <aside
            aria-label="Overview, mentions and questions"
            className="fixed top-0 right-0 bottom-(--bottom-bars) z-20 w-(--panel) border-l bg-surface [--ground:var(--color-surface)] [--stick-at:0]"
          >
            <Tabs
              {...tabs}
              tabs={panels}
              classes={{
                root: 'flex h-full flex-col',
                list: 'px-6 pt-3',
                panel: 'min-h-0 grow overflow-y-auto overscroll-contain px-6',
              }}
            />
          </aside>
        </>
      ) : (
        <Tabs
          {...tabs}
          tabs={[{ name: 'text', label: item.kind === 'episode' ? 'Transcript' : 'Document', content }, ...panels]}
          isSticky
          classes={{ root: '[--tabs:2.75rem]' }}
        />
      )}
    </>
  );
}

/** A link to a moment readies the player there, unless that would cut off another episode. */
function useCueFromAddress(item: Item): void {
  const place = usePlace();
  const cue = useEffectEvent(() => {
    if (item.hasAudio && place.start !== undefined && !isActive(player.store.state.status))
      player.cue(item, place.start);
  });
  useEffect(() => cue(), [place]);
}
