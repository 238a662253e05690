import { ArrowLeft } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item } from '#libs/contracts/items';
import { NotReady } from '#web/insights/not-ready';
import { useInsights } from '#web/insights/use-insights';
import { useUrlState } from '#web/state/use-url-state';
import { Button } from '#web/ui/button';
import { Composer } from './composer.js';
import { History } from './history.js';
import { Suggestions } from './suggestions.js';
import { Thread } from './thread.js';
import { useConversation } from './use-conversation.js';

export function ItemAsk({ item }: { item: Item }): ReactNode {
  const url = useUrlState();
  const dialogue = useConversation({ itemId: item.id });
  const insights = useInsights(item).data;
  const isNew = !dialogue.id && dialogue.exchanges.length === 0;
  if (isNew && item.status !== 'ready' && !insights) return <NotReady item={item} />;

  return (
    <div className="flex min-h-full flex-col">
      <div className="grow">
        {dialogue.id && (
          <Button
            small
            tone="quiet"
            icon={ArrowLeft}
            className="mt-3 -mb-3 -ml-3"
            onClick={() => url.set({ conversation: '' })}
          >
            New question
          </Button>
        )}
        {isNew ? (
          <div className="py-6">
            <h2 className="text-xl">Ask this {item.kind}</h2>
            <Suggestions questions={insights?.suggestedQuestions ?? []} onAsk={dialogue.ask} />
            <h2 className="eyebrow mt-7 mb-2">Earlier</h2>
            <History itemId={item.id} />
          </div>
        ) : (
          <Thread dialogue={dialogue} />
        )}
      </div>
      <Composer dialogue={dialogue} placeholder={`Ask this ${item.kind}`} />
    </div>
  );
}
