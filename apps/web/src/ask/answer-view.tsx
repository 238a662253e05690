import { Copy, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Turn } from '#libs/contracts/ask';
import { furtherNotices, MAY_NOT_BE_ANSWERED } from '#libs/contracts/doubt';
import { inWorkspace } from '#web/api/client';
import { itemPath } from '#web/items/item-path';
import { placeLabel } from '#web/items/place-link';
import { IconButton } from '#web/ui/button';
import { copy } from '#web/ui/copy';
import { Notice } from '#web/ui/notice';
import { AnswerList, AnswerText } from './answer-text.js';
import { ModeBadge } from './mode-badge.js';
import { Sources } from './sources.js';

type ShownAnswer = Omit<Turn, 'id' | 'question' | 'createdAt'>;

export function AnswerView({ answer }: { answer: ShownAnswer }): ReactNode {
  const { answered, entries = [], citations, mode, coverage } = answer;
  // After a list or a summary, the last paragraph says how much was read.
  const paragraphs = answer.answer.split('\n\n');
  const howMuchWasRead = coverage && paragraphs.length > 1 ? paragraphs.pop() : undefined;
  const isDoubted = paragraphs[0] === MAY_NOT_BE_ANSWERED;
  if (isDoubted) paragraphs.shift();
  const text = paragraphs.join('\n\n');
  return (
    <>
      {isDoubted && <Notice tone="warning">{MAY_NOT_BE_ANSWERED}</Notice>}
      {!answered && <NoAnswer text={text} />}
      {answered &&
        (entries.length > 0 ? (
          <AnswerList heading={text.split('\n')[0]} entries={entries} citations={citations} />
        ) : (
          <AnswerText text={text} citations={citations} isQuoted={mode === 'extractive'} />
        ))}
      {furtherNotices(answer).map(({ code, message }) => (
        <Notice key={code}>{message}</Notice>
      ))}
      <Sources citations={citations} />
      {(answered || howMuchWasRead) && (
        <div className="flex items-start gap-3 text-[0.8125rem] text-muted">
          <p className="flex min-h-8 grow flex-wrap items-center gap-x-3 gap-y-1">
            {answered && <ModeBadge mode={mode} />}
            {howMuchWasRead}
          </p>
          {answered && (
            <IconButton
              small
              icon={Copy}
              label="Copy the answer with its links"
              onClick={() => copy(asText(answer), 'Answer copied')}
            />
          )}
        </div>
      )}
    </>
  );
}

const NO_ANSWER = 'The sources do not say.';

function NoAnswer({ text }: { text: string }): ReactNode {
  return (
    <div className="flex gap-3 rounded-xl border border-dashed border-edge p-4">
      <SearchX className="mt-0.5 size-5 text-muted" />
      <div className="min-w-0">
        <p className="font-semibold">{NO_ANSWER}</p>
        <p className="text-sm text-muted">
          {text.replace(NO_ANSWER, '').trim() || 'Try other words, or ask more widely.'}
        </p>
      </div>
    </div>
  );
}

function asText({ answer, citations }: ShownAnswer): string {
  const sources = citations
    .filter(({ removed }) => !removed)
    .map(
      (citation) =>
        `[${citation.n}] ${citation.title}, ${placeLabel(citation)}: ${inWorkspace(itemPath(citation.itemId, citation))}`,
    );
  return [answer, '', ...sources].join('\n');
}
