import { Check, LoaderCircle } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import { Button } from '#web/ui/button';
import { Notice } from '#web/ui/notice';
import { Loaded } from '#web/ui/states';
import { AnswerView } from './answer-view.js';
import type { Dialogue, Exchange } from './use-conversation.js';

export function Thread({ dialogue: { exchanges, stored, isAnswering, ask } }: { dialogue: Dialogue }): ReactNode {
  const latest = useRef<HTMLElement>(null);
  const isStreaming = isAnswering && Boolean(exchanges.at(-1)?.text);
  const wasAskedHere = exchanges.at(-1)?.steps !== undefined;
  useEffect(() => {
    if (wasAskedHere || isAnswering) latest.current?.scrollIntoView({ block: 'start' });
  }, [exchanges.length, wasAskedHere, isAnswering, isStreaming]);

  if (exchanges.length === 0) return <Loaded query={stored}>{() => null}</Loaded>;
  return (
    <div role="log" aria-label="Conversation" aria-busy={isAnswering} className="divide-y">
      {exchanges.map((exchange, index) => (
        <article
          key={index}
          ref={index === exchanges.length - 1 ? latest : undefined}
          className="grid grid-cols-1 gap-3 py-6"
        >
          <h2 dir="auto" className="text-xl leading-snug whitespace-pre-line">
            {exchange.question}
          </h2>
          <Reply exchange={exchange} onRetry={() => ask(exchange.question)} />
        </article>
      ))}
    </div>
  );
}

function Reply({
  exchange: { answer, steps = [], text, error, isStopped },
  onRetry,
}: {
  exchange: Exchange;
  onRetry: () => void;
}): ReactNode {
  const isWorking = !answer && !error && !isStopped;
  const labels = steps.length === 0 && isWorking ? ['Asking'] : steps.map(({ label }) => label);
  const retry = (
    <Button small onClick={onRetry}>
      Ask again
    </Button>
  );
  return (
    <>
      {labels.length > 0 && (
        <ol aria-label="Steps" className="flex flex-wrap gap-x-4 gap-y-1 text-[0.8125rem] text-muted">
          {labels.map((label, index) => (
            <li key={index} className="flex items-center gap-1.5">
              {isWorking && index === labels.length - 1 ? (
                <LoaderCircle className="size-3.5 animate-spin" />
              ) : (
                <Check className="size-3.5 text-link" />
              )}
              {label}
            </li>
          ))}
        </ol>
      )}
      {answer ? (
        <AnswerView answer={answer} />
      ) : (
        text && (
          <p dir="auto" className="text-base leading-relaxed whitespace-pre-line">
            {text}
          </p>
        )
      )}
      {error && (
        <Notice tone="error" action={retry}>
          {error}
        </Notice>
      )}
      {isStopped && <Notice action={retry}>You stopped this answer.</Notice>}
    </>
  );
}
