import { useEffect } from 'react';
import type { Item } from '#libs/contracts/items';
import { useCollection } from '#web/collections/use-collections';
import { useCoverUrl } from '#web/covers/cover';
import { player, SKIP_BACK_SECONDS, SKIP_FORWARD_SECONDS } from './player.js';

/** Puts the episode on the lock screen, and takes commands from there and from headphones. */
export function useMediaSession(item: Item): void {
  const artist = useCollection(item.collectionId)?.name;
  const cover = useCoverUrl(item) ?? '/icon-512.png';

  useEffect(() => {
    if (!('mediaSession' in navigator)) return;
    const session = navigator.mediaSession;
    const handlers: [MediaSessionAction, MediaSessionActionHandler][] = [
      ['play', () => player.play(item)],
      ['pause', () => player.pause()],
      ['seekbackward', ({ seekOffset }) => player.skip(-(seekOffset ?? SKIP_BACK_SECONDS))],
      ['seekforward', ({ seekOffset }) => player.skip(seekOffset ?? SKIP_FORWARD_SECONDS)],
      ['seekto', ({ seekTime }) => player.seek(seekTime ?? 0)],
    ];
    session.metadata = new MediaMetadata({ title: item.title, artist, artwork: [{ src: cover }] });
    for (const [action, handler] of handlers) session.setActionHandler(action, handler);
    return () => {
      session.metadata = null;
      for (const [action] of handlers) session.setActionHandler(action, null);
    };
  }, [item, artist, cover]);
}
