import type { Item } from '#libs/contracts/items';
import { apiUrl } from '#web/api/client';
import { checkConnection, connection } from '#web/api/connection';
import { Remembered } from '#web/state/remembered';
import { Store, useStore } from '#web/state/store';
import { positionOf, savePosition } from './positions.js';

export const SKIP_BACK_SECONDS = 15;
export const SKIP_FORWARD_SECONDS = 30;
export const SPEEDS = [0.75, 1, 1.25, 1.5, 1.75, 2, 2.5];
const SAVE_EVERY_SECONDS = 5;

interface PlayerState {
  item?: Item;
  status: 'paused' | 'waiting' | 'playing' | 'failed';
  time: number;
  duration: number;
  speed: number;
  /** Rises at each jump, which brings a transcript that was scrolled away back to the audio. */
  jumps: number;
}

export const lastPlayed = new Remembered<string | null>('last-played', null);
const rememberedSpeed = new Remembered('speed', 1);

/** The app's one audio element. It lives outside React, so no change of page can stop it. */
class Player {
  readonly store = new Store<PlayerState>({
    status: 'paused',
    time: 0,
    duration: 0,
    speed: rememberedSpeed.read(),
    jumps: 0,
  });
  private readonly audio = document.body.appendChild(new Audio());
  private savedAt = 0;

  constructor() {
    const { audio } = this;
    audio.preload = 'metadata';
    audio.addEventListener('playing', () => this.update({ status: 'playing' }));
    audio.addEventListener('waiting', () => this.update({ status: audio.paused ? 'paused' : 'waiting' }));
    audio.addEventListener('pause', () => this.onPause());
    audio.addEventListener('timeupdate', () => this.onTime());
    audio.addEventListener('loadedmetadata', () => this.onMetadata());
    audio.addEventListener('error', () => this.onError());
    addEventListener('pagehide', () => this.save());
    connection.subscribe(() => {
      const { item, status, time } = this.store.state;
      if (item && status === 'failed' && connection.state === 'online') this.cue(item, time);
    });
  }

  /** Makes an item ready to play, from `seconds` or from where it was left. */
  cue(item: Item, seconds?: number): void {
    const { item: current, status, speed } = this.store.state;
    if (current?.id !== item.id || status === 'failed') {
      const time = seconds ?? positionOf(item.id);
      this.save();
      this.audio.src = apiUrl('GET /items/:id/media', { params: { id: item.id } });
      this.update({ item, status: 'paused', duration: item.durationSeconds ?? 0 });
      this.setSpeed(speed);
      this.seek(time);
      lastPlayed.write(item.id);
    } else if (seconds !== undefined) {
      this.seek(seconds);
    }
  }

  play(item: Item, seconds?: number): void {
    this.cue(item, seconds);
    if (this.audio.paused) this.update({ status: 'waiting' });
    // A file that cannot be played is reported by the error event, and an interrupted start needs no report.
    this.audio.play().catch((error: Error) => {
      if (error.name === 'NotAllowedError') this.update({ status: 'paused' });
    });
  }

  pause(): void {
    this.audio.pause();
  }

  toggle(): void {
    const { item, status, time } = this.store.state;
    if (isActive(status)) this.pause();
    else if (item) this.play(item, status === 'failed' ? time : undefined);
  }

  seek(seconds: number): void {
    const { duration, jumps } = this.store.state;
    const time = Math.max(0, Math.min(seconds, duration || seconds));
    // Until the metadata is in, the time waits in the store.
    if (this.hasMetadata) this.audio.currentTime = time;
    this.update({ time, jumps: jumps + 1 });
  }

  skip(seconds: number): void {
    this.seek(this.store.state.time + seconds);
  }

  setSpeed(speed: number): void {
    this.audio.defaultPlaybackRate = speed;
    this.audio.playbackRate = speed;
    rememberedSpeed.write(speed);
    this.update({ speed });
  }

  stepSpeed(by: 1 | -1): void {
    const { speed } = this.store.state;
    this.setSpeed(SPEEDS[SPEEDS.indexOf(speed) + by] ?? speed);
  }

  close(): void {
    this.save();
    this.update({ item: undefined, status: 'paused', time: 0 });
    this.audio.removeAttribute('src');
    this.audio.load();
    lastPlayed.write(null);
  }

  private get hasMetadata(): boolean {
    return this.audio.readyState >= HTMLMediaElement.HAVE_METADATA;
  }

  private onMetadata(): void {
    this.audio.currentTime = this.store.state.time;
    if (Number.isFinite(this.audio.duration)) this.update({ duration: this.audio.duration });
  }

  private onTime(): void {
    if (!this.hasMetadata) return;
    this.update({ time: this.audio.currentTime });
    if (Math.abs(this.audio.currentTime - this.savedAt) > SAVE_EVERY_SECONDS) this.save();
  }

  private onPause(): void {
    if (this.store.state.status !== 'failed') this.update({ status: 'paused' });
    this.save();
  }

  private onError(): void {
    this.update({ status: 'failed' });
    checkConnection();
  }

  private save(): void {
    const { item, time, duration } = this.store.state;
    if (item) savePosition(item.id, time, duration);
    this.savedAt = time;
  }

  private update(changes: Partial<PlayerState>): void {
    this.store.set({ ...this.store.state, ...changes });
  }
}

export const player = new Player();

/** Playing, or about to. */
export function isActive(status: PlayerState['status']): boolean {
  return status === 'playing' || status === 'waiting';
}

export function usePlayer<Selected>(select: (state: PlayerState) => Selected): Selected {
  return useStore(player.store, select);
}

export function useIsPlaying(itemId: string): boolean {
  return usePlayer(({ item, status }) => item?.id === itemId && isActive(status));
}
