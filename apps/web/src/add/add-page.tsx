import type { ReactNode } from 'react';
import { useUrlState } from '#web/state/use-url-state';
import { Page, PageHeader } from '#web/ui/page';
import { Tabs } from '#web/ui/tabs';
import { AddFeed } from './add-feed.js';
import { AddFiles } from './add-files.js';
import { AddLink, AddText } from './add-one.js';

export function AddPage(): ReactNode {
  const url = useUrlState();
  const tabs = [
    { name: 'files', label: 'Files', content: <AddFiles /> },
    { name: 'feed', label: 'Podcast feed', content: <AddFeed /> },
    { name: 'link', label: 'Link', content: <AddLink /> },
    { name: 'text', label: 'Text', content: <AddText /> },
  ];
  return (
    <Page narrow>
      <PageHeader title="Add" />
      <Tabs
        label="What to add"
        tabs={tabs}
        selected={url.get('tab')}
        onSelect={(tab) => url.set({ tab })}
        classes={{ panel: 'pt-6' }}
      />
    </Page>
  );
}
