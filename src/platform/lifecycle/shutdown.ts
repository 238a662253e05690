import { setMaxListeners } from 'node:events';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';

/** Tells long work (jobs, event streams, timers) to wind up, at the first step of a graceful shutdown. */
@Injectable()
export class Shutdown implements OnModuleDestroy {
  private readonly controller = new AbortController();
  readonly signal: AbortSignal = this.controller.signal;

  constructor() {
    setMaxListeners(0, this.signal);
  }

  onModuleDestroy(): void {
    this.controller.abort(new Error('Earmark is shutting down.'));
  }
}
