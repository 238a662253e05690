import { Building2, FolderPlus, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { CollectionDialog } from '#web/collections/collection-dialogs';
import { collectionPath, useCollections } from '#web/collections/use-collections';
import { useMay, useViewer } from '#web/session/viewer';
import { NewWorkspaceDialog } from '#web/shell/new-workspace-dialog';
import { Button, ButtonLink } from '#web/ui/button';
import { showDialog } from '#web/ui/dialog';
import { Page, PageHeader } from '#web/ui/page';
import { Empty, Loaded } from '#web/ui/states';
import { CollectionShelf } from './collection-shelf.js';
import { ItemBrowser } from './item-browser.js';
import { ModelsNotice } from './models-notice.js';
import { Welcome } from './welcome.js';

export function LibraryPage(): ReactNode {
  const collections = useCollections();
  const mayWrite = useMay()('write');
  const mayRead = useMay()('read');
  const navigate = useNavigate();
  if (!useViewer().workspace) return <NoWorkspace />;

  const actions = mayWrite && (
    <>
      <Button
        icon={FolderPlus}
        onClick={() => showDialog(<CollectionDialog onCreated={(id) => void navigate(collectionPath(id))} />)}
      >
        <span className="max-sm:sr-only">New collection</span>
      </Button>
      <ButtonLink tone="primary" icon={Plus} to="/add">
        Add
      </ButtonLink>
    </>
  );
  return (
    <Page>
      <PageHeader title="Library" actions={actions} />
      {mayRead && <ModelsNotice />}
      <Loaded query={collections}>
        {(all) => (
          <>
            {all.length > 0 && <CollectionShelf collections={all} />}
            <ItemBrowser whenEmpty={<Welcome />} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function NoWorkspace(): ReactNode {
  const create = useViewer().canCreateWorkspace && (
    <Button tone="primary" onClick={() => showDialog(<NewWorkspaceDialog />)}>
      Create a workspace
    </Button>
  );
  return (
    <Page>
      <PageHeader title="Library" />
      <Empty icon={Building2} title="You are not in a workspace" action={create}>
        An admin of one can send you an invitation.
      </Empty>
    </Page>
  );
}
