import { Pause, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Item } from '#libs/contracts/items';
import { IconButton } from '#web/ui/button';
import { player, useIsPlaying } from './player.js';

/** Plays or pauses an item from a list. */
export function PlayToggle({ item }: { item: Item }): ReactNode {
  const isPlaying = useIsPlaying(item.id);
  return (
    <IconButton
      icon={isPlaying ? Pause : Play}
      label={`${isPlaying ? 'Pause' : 'Play'} ${item.title}`}
      className="relative [&_svg]:size-4 [&_svg]:fill-current"
      onClick={() => (isPlaying ? player.pause() : player.play(item))}
    />
  );
}
