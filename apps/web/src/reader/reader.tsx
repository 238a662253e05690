import { AudioLines, Users } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { Item } from '#libs/contracts/items';
import type { Segment } from '#libs/contracts/location';
import { useInsights } from '#web/insights/use-insights';
import { usePlace } from '#web/items/use-place';
import { useIsPlaying, usePlayer } from '#web/player/player';
import { useMay } from '#web/session/viewer';
import { Button } from '#web/ui/button';
import { showDialog } from '#web/ui/dialog';
import { WindowList } from '#web/ui/window-list';
import { CorrectionForm } from './correction-form.js';
import { FindBar } from './find-bar.js';
import { rangesByPiece } from './find-text.js';
import { ParagraphView } from './paragraph-view.js';
import { segmentAt, toParagraphs } from './paragraphs.js';
import { SpeakersDialog } from './speakers-dialog.js';
import { Toolbar } from './toolbar.js';
import { useCited } from './use-cited.js';
import { useFind } from './use-find.js';
import { useReaderScroll } from './use-reader-scroll.js';

/** A transcript, or the text of a document. */
export function Reader({ item, segments, tools }: { item: Item; segments: Segment[]; tools?: ReactNode }): ReactNode {
  const chapters = useInsights(item).data?.chapters;
  const paragraphs = useMemo(() => toParagraphs(segments, chapters ?? []), [segments, chapters]);
  const place = usePlace();
  const cited = useCited(segments, place);
  const find = useFind(segments);
  const [editing, setEditing] = useState<number>();
  const isEpisode = item.kind === 'episode';
  const mayCorrect = useMay()('write') && isEpisode && item.status === 'ready';

  const spoken = usePlayer((state) =>
    state.item?.id === item.id ? Math.max(0, segmentAt(segments, state.time)) : undefined,
  );
  const found = find.matches[find.current]?.[0]?.piece;
  const isPlaying = useIsPlaying(item.id);
  const { list, returnToAudio } = useReaderScroll(paragraphs, {
    place,
    cited: cited?.segment,
    found,
    spoken,
    isPlaying,
    editing,
  });
  const marks = useMemo(
    () => rangesByPiece(find.matches.length === 0 && cited?.match ? [cited.match] : find.matches),
    [find.matches, cited],
  );
  const current = spoken ?? (place.start === undefined ? undefined : cited?.segment);

  return (
    <div lang={item.language ?? undefined}>
      <Toolbar>
        <FindBar label={isEpisode ? 'Find in the transcript' : 'Find in the text'} find={find} />
        {tools}
        {mayCorrect && (item.hasAudio || segments.some(({ speaker }) => speaker)) && (
          <Button icon={Users} onClick={() => showDialog(<SpeakersDialog item={item} />)}>
            Speakers
          </Button>
        )}
      </Toolbar>
      <WindowList list={list} label={isEpisode ? 'Transcript' : 'Text'}>
        {(index) => {
          const paragraph = paragraphs[index];
          if (!paragraph) return null;
          if (paragraph.first === editing)
            return <CorrectionForm item={item} paragraph={paragraph} onClose={() => setEditing(undefined)} />;
          return (
            <ParagraphView
              item={item}
              paragraph={paragraph}
              marks={marks}
              current={current}
              found={found}
              onCorrect={mayCorrect ? () => setEditing(paragraph.first) : undefined}
            />
          );
        }}
      </WindowList>
      {item.machineTranscript && (
        <p className="mt-4 text-[0.8125rem] text-muted">
          Transcribed by machine, so names may be misspelt and speakers mixed up.
        </p>
      )}
      {returnToAudio && (
        <div className="sticky bottom-[calc(var(--bottom-bars)+1.25rem)] flex h-0 items-end justify-center">
          <Button tone="primary" icon={AudioLines} className="shadow-raised" onClick={returnToAudio}>
            Back to the audio
          </Button>
        </div>
      )}
    </div>
  );
}
