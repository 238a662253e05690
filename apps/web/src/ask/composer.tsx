import { ArrowUp, Square } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { MAX_QUESTION_LENGTH } from '#libs/contracts/ask';
import { IconButton } from '#web/ui/button';
import type { Dialogue } from './use-conversation.js';

const MAX_LENGTH: typeof MAX_QUESTION_LENGTH = 2000;

interface ComposerProps {
  dialogue: Dialogue;
  placeholder: string;
  autoFocus?: boolean;
}

export function Composer({
  dialogue: { ask, stop, isAnswering, exchanges },
  placeholder,
  autoFocus,
}: ComposerProps): ReactNode {
  const [question, setQuestion] = useState('');
  const canSend = question.trim() !== '' && !isAnswering;

  const send = (): void => {
    if (!canSend) return;
    ask(question.trim());
    setQuestion('');
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') stop();
    // Enter also confirms a word that is being composed in Chinese, Japanese or Korean.
    if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return;
    event.preventDefault();
    send();
  };

  return (
    <div className="sticky bottom-(--stick-at,var(--bottom-bars)) -mx-2 bg-linear-to-t from-(--ground,var(--color-paper)) from-80% px-2 py-4">
      <div className="flex items-end gap-2 rounded-2xl border border-edge bg-surface p-1.5 shadow-xs outline-link has-[textarea:focus]:outline-2 has-[textarea:focus]:-outline-offset-1">
        <textarea
          aria-label="Your question"
          dir="auto"
          rows={1}
          enterKeyHint="send"
          autoFocus={autoFocus}
          maxLength={MAX_LENGTH}
          placeholder={exchanges.length > 0 ? 'Ask a follow-up' : placeholder}
          className="field-sizing-content max-h-48 min-w-0 grow resize-none px-2.5 py-2 text-base outline-none"
          value={question}
          onChange={(event) => setQuestion(event.target.value)}
          onKeyDown={onKeyDown}
        />
        {isAnswering ? (
          <IconButton
            tone="plain"
            icon={Square}
            label="Stop"
            className="[&_svg]:size-3.5 [&_svg]:fill-current"
            onClick={stop}
          />
        ) : (
          <IconButton tone="primary" icon={ArrowUp} label="Ask" disabled={!canSend} onClick={send} />
        )}
      </div>
    </div>
  );
}
