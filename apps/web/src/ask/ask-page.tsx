import { History as HistoryIcon, SquarePen } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Conversation } from '#libs/contracts/ask';
import { useCollection, useCollectionChoices } from '#web/collections/use-collections';
import { itemPath } from '#web/items/item-path';
import { useItem } from '#web/items/use-item';
import { useUrlState } from '#web/state/use-url-state';
import { useWideScreen } from '#web/state/use-wide-screen';
import { ButtonLink, IconButton } from '#web/ui/button';
import { Dialog, showDialog } from '#web/ui/dialog';
import { Select } from '#web/ui/fields';
import { PageTitle } from '#web/ui/page';
import { Composer } from './composer.js';
import { History } from './history.js';
import { Suggestions } from './suggestions.js';
import { Thread } from './thread.js';
import { useConversation } from './use-conversation.js';

const SUGGESTIONS = [
  'Give me every website they mentioned',
  'Which books did they recommend?',
  'List the tools and products that came up',
];

export function AskPage(): ReactNode {
  const url = useUrlState();
  const isWide = useWideScreen();
  const collectionId = url.get('collection');
  const dialogue = useConversation({ collectionId });
  const collections = useCollectionChoices();
  const isNew = !dialogue.id && dialogue.exchanges.length === 0;

  return (
    <div className={isWide ? 'pr-72' : undefined}>
      <PageTitle>{dialogue.stored.data?.title ?? 'Ask'}</PageTitle>
      <div className="mx-auto flex min-h-[calc(100dvh-var(--top-bar)-var(--bottom-bars))] max-w-3xl flex-col px-4 pt-6 sm:px-8 sm:pt-9">
        <header className="flex items-center gap-3">
          <h1 className="text-[1.75rem] leading-tight sm:text-[2rem]">Ask</h1>
          <div className="min-w-0 grow">
            {dialogue.id ? (
              <ScopeName conversation={dialogue.stored.data} />
            ) : (
              <Select
                aria-label="What to ask"
                className="max-w-60"
                choices={[['', 'The whole library'], ...collections]}
                value={collectionId ?? ''}
                onChange={(event) => url.set({ collection: event.target.value })}
              />
            )}
          </div>
          {dialogue.id && (
            <ButtonLink icon={SquarePen} to="/ask">
              <span className="max-sm:sr-only">New question</span>
            </ButtonLink>
          )}
          {!isWide && (
            <IconButton
              tone="plain"
              icon={HistoryIcon}
              label="History"
              onClick={() =>
                showDialog(
                  <Dialog title="History">
                    <History />
                  </Dialog>,
                )
              }
            />
          )}
        </header>
        {isNew ? (
          <div className="flex grow flex-col justify-center py-8">
            <h2 className="text-3xl leading-tight sm:text-4xl">What would you like to know?</h2>
            <p className="mt-2 text-base text-muted">Every answer links to the second or the page that it came from.</p>
            <Suggestions questions={SUGGESTIONS} onAsk={dialogue.ask} />
          </div>
        ) : (
          <div className="grow">
            <Thread dialogue={dialogue} />
          </div>
        )}
        <Composer dialogue={dialogue} placeholder="Ask a question" autoFocus={matchMedia('(pointer: fine)').matches} />
      </div>
      {isWide && (
        <aside
          aria-label="History"
          className="fixed top-0 right-0 bottom-(--bottom-bars) w-72 overflow-y-auto border-l bg-surface px-5 pt-12 pb-5"
        >
          <h2 className="eyebrow mb-3">History</h2>
          <History />
        </aside>
      )}
    </div>
  );
}

function ScopeName({ conversation }: { conversation: Conversation | undefined }): ReactNode {
  const item = useItem(conversation?.itemId ?? undefined).data;
  const collection = useCollection(conversation?.collectionId ?? undefined);
  const isEverything = conversation && !conversation.itemId && !conversation.collectionId;
  return (
    <p className="truncate pt-1.5 text-muted">
      {item ? (
        <Link to={itemPath(item.id)} className="link">
          {item.title}
        </Link>
      ) : (
        (collection?.name ?? (isEverything && 'The whole library'))
      )}
    </p>
  );
}
