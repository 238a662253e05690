import { useEffect, useState } from 'react';
import { ApiError } from '#libs/contracts/client';
import type { Item } from '#libs/contracts/items';
import { useItem } from '#web/items/use-item';
import { lastPlayed, player, usePlayer } from './player.js';

/** The item in the player, as the server has it now. It comes back after a reload, and goes when it is deleted. */
export function usePlayedItem(): Item | undefined {
  const loaded = usePlayer((state) => state.item);
  const [idToRestore, setIdToRestore] = useState(() => lastPlayed.read() ?? undefined);
  const { data: item, error } = useItem(loaded?.id ?? idToRestore);

  useEffect(() => {
    if (!item || !idToRestore) return;
    if (!player.store.state.item) player.cue(item);
    setIdToRestore(undefined);
  }, [item, idToRestore]);

  useEffect(() => {
    if (error instanceof ApiError && error.status === 404) player.close();
  }, [error]);

  return loaded && (item ?? loaded);
}
