import { useEffect } from 'react';
import type { ItemEvent } from '#libs/contracts/activity';
import { apiUrl } from '#web/api/client';
import { checkConnection } from '#web/api/connection';
import { refresh } from '#web/api/queries';
import { catchUp, noteItemEvent } from './item-events.js';

const RECONNECT_MS = 3000;
/** The server pings every 15 seconds. A connection can die without either end being told. */
const SILENCE_MS = 40_000;

/** Keeps every item on screen up to date. */
export function useLiveItems(isAllowed: boolean): void {
  useEffect(() => (isAllowed ? followItems() : undefined), [isAllowed]);
}

function followItems(): () => void {
  let source: EventSource | undefined;
  let timer: number | undefined;

  function after(milliseconds: number, action: () => void): void {
    clearTimeout(timer);
    timer = window.setTimeout(action, milliseconds);
  }

  function disconnect(): void {
    clearTimeout(timer);
    source?.close();
  }

  function connect(): void {
    disconnect();
    // Over HTTP/1.1 a browser opens six connections to a host. Six idle tabs would take them all.
    if (document.hidden) return;
    source = new EventSource(apiUrl('GET /events'));
    source.addEventListener('open', () => {
      after(SILENCE_MS, onLost);
      // The first time too: the page may have been read before the stream was open.
      void catchUp();
    });
    source.addEventListener('ping', () => after(SILENCE_MS, onLost));
    source.addEventListener('item', ({ data }: MessageEvent<string>) => noteItemEvent(JSON.parse(data) as ItemEvent));
    source.addEventListener('error', onLost);
  }

  function onLost(): void {
    // A stream that the server refused is closed for good, and the reason may be that the session has ended.
    if (source?.readyState === EventSource.CLOSED) void refresh('/session');
    disconnect();
    checkConnection();
    after(RECONNECT_MS, connect);
  }

  connect();
  document.addEventListener('visibilitychange', connect);
  addEventListener('offline', checkConnection);
  return () => {
    disconnect();
    document.removeEventListener('visibilitychange', connect);
    removeEventListener('offline', checkConnection);
  };
}
