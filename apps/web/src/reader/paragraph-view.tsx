import clsx from 'clsx';
import { Link2, Pencil } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { Item } from '#libs/contracts/items';
import { clock } from '#libs/contracts/place';
import { itemPath } from '#web/items/item-path';
import { player } from '#web/player/player';
import { IconButton } from '#web/ui/button';
import { copyLink } from '#web/ui/copy';
import { Highlighted, type TextRange } from '#web/ui/highlighted';
import type { Paragraph } from './paragraphs.js';

const LINKED_QUOTE_LENGTH = 100;
const TIME = 'h-7 text-[0.8125rem] leading-7 text-muted tabular-nums';

interface ParagraphViewProps {
  item: Item;
  paragraph: Paragraph;
  marks: Map<number, TextRange[]>;
  /** The segment being spoken, and the one that the find is at. */
  current?: number;
  found?: number;
  onCorrect?: () => void;
}

export function ParagraphView({ item, paragraph, marks, current, found, onCorrect }: ParagraphViewProps): ReactNode {
  const { first, segments, heading, speaker, page } = paragraph;
  const [opening] = segments;
  const isOwnHeading = heading !== undefined && segments.length === 1 && heading.endsWith(opening.text);
  const Text = isOwnHeading ? 'h2' : 'p';

  const playFrom = (start: number | undefined): void => {
    // A click that ends a drag was meant to select words.
    if (item.hasAudio && start !== undefined && getSelection()?.isCollapsed !== false) player.play(item, start);
  };

  return (
    <div className="group pb-4">
      {page !== undefined && (
        <p className="eyebrow mb-3 flex items-center gap-3 pt-2 after:grow after:border-t">Page {page}</p>
      )}
      {heading && !isOwnHeading && (
        <h2 dir="auto" className="pt-3 pb-2 text-lg">
          {heading}
        </h2>
      )}
      <div className="relative flex gap-x-4 max-sm:flex-col">
        {opening.start !== undefined && (
          <div className="w-12 shrink-0">
            {item.hasAudio ? (
              <button
                type="button"
                aria-label={`Play from ${clock(opening.start)}`}
                className={clsx(TIME, 'hover:text-link')}
                onClick={() => player.play(item, opening.start)}
              >
                {clock(opening.start)}
              </button>
            ) : (
              <p className={TIME}>{clock(opening.start)}</p>
            )}
          </div>
        )}
        <div className="min-w-0 grow">
          {speaker && (
            <p
              className={clsx(
                'truncate text-sm leading-7 font-semibold text-link',
                opening.start !== undefined && 'max-sm:-mt-7 max-sm:pr-16 max-sm:pl-14',
              )}
            >
              {speaker}
            </p>
          )}
          <Text dir="auto" className={isOwnHeading ? 'pt-3 text-lg' : 'source-text whitespace-pre-line'}>
            {segments.map(({ text, start }, offset) => (
              <Fragment key={offset}>
                <span
                  data-segment={first + offset}
                  aria-current={first + offset === current || undefined}
                  onClick={() => playFrom(start)}
                  className={clsx(
                    'rounded-xs box-decoration-clone py-0.5 transition-colors aria-[current]:bg-mark',
                    item.hasAudio && 'cursor-pointer hover:bg-tint',
                    first + offset === found && '[&_mark]:bg-ear [&_mark]:text-pine [&_mark]:ring-2 [&_mark]:ring-ink',
                  )}
                >
                  <Highlighted text={text} ranges={marks.get(first + offset)} />
                </span>{' '}
              </Fragment>
            ))}
          </Text>
        </div>
        <div
          className={clsx(
            'absolute right-0 flex rounded-lg pointer-fine:opacity-0 pointer-fine:group-focus-within:opacity-100 pointer-fine:group-hover:opacity-100 sm:border sm:bg-surface',
            // Above the first paragraph they would lie under the toolbar.
            first === 0 ? 'sm:top-0' : 'sm:-top-6',
            opening.start === undefined && !speaker
              ? '-top-6 pointer-coarse:hidden'
              : 'max-sm:-top-0.5 sm:pointer-coarse:static sm:pointer-coarse:self-start',
          )}
        >
          <IconButton
            small
            icon={Link2}
            label="Copy link to this place"
            onClick={() =>
              copyLink(itemPath(item.id, { ...opening, quote: opening.text.slice(0, LINKED_QUOTE_LENGTH) }))
            }
          />
          {onCorrect && <IconButton small icon={Pencil} label="Correct this paragraph" onClick={onCorrect} />}
        </div>
      </div>
    </div>
  );
}
