import { Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { ConversationSummary } from '#libs/contracts/ask';
import { call } from '#web/api/client';
import { refresh, usePages } from '#web/api/queries';
import { useAction } from '#web/api/use-action';
import { date } from '#web/format/time';
import { useUrlState } from '#web/state/use-url-state';
import { IconButton } from '#web/ui/button';
import { closeDialog } from '#web/ui/dialog';
import { Loaded, ShowMore } from '#web/ui/states';

/** With an `itemId`, the conversations about that item, which open on its page. */
export function History({ itemId }: { itemId?: string }): ReactNode {
  const pages = usePages('GET /conversations', { query: { itemId, limit: 30 } });
  return (
    <Loaded query={pages} rows={2}>
      {(data) => {
        const conversations = data.pages.flatMap((page) => page.conversations);
        if (conversations.length === 0)
          return <p className="text-sm text-muted">Your conversations are kept here, and only you can see them.</p>;
        return (
          <>
            <ul>
              {conversations.map((conversation) => (
                <Entry key={conversation.id} conversation={conversation} opensOnItem={itemId !== undefined} />
              ))}
            </ul>
            <ShowMore pages={pages} />
          </>
        );
      }}
    </Loaded>
  );
}

function Entry({
  conversation: { id, title, updatedAt },
  opensOnItem,
}: {
  conversation: ConversationSummary;
  opensOnItem: boolean;
}): ReactNode {
  const url = useUrlState();
  const isOpen = url.get('conversation') === id;
  const removal = useAction(async () => {
    await call('DELETE /conversations/:id', { params: { id } });
    if (isOpen) url.set({ conversation: '' });
    await refresh('/conversations');
  });
  return (
    <li className="group -mx-2 flex items-center rounded-lg pr-1 hover:bg-tint has-aria-[current]:bg-tint">
      <Link
        to={{ search: `${opensOnItem ? 'tab=ask&' : ''}conversation=${id}` }}
        preventScrollReset={opensOnItem}
        aria-current={isOpen || undefined}
        className="min-w-0 grow rounded-lg p-2"
        onClick={closeDialog}
      >
        <span className="block truncate text-sm font-medium">{title}</span>
        <span className="block text-xs text-muted">{date(updatedAt)}</span>
      </Link>
      <IconButton
        small
        icon={Trash2}
        label={`Delete “${title}”`}
        className="group-focus-within:opacity-100 group-hover:opacity-100 pointer-fine:opacity-0"
        onClick={() => removal.mutate()}
      />
    </li>
  );
}
