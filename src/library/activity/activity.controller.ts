import { Controller } from '@nestjs/common';
import { activityRoutes as routes, ItemEvent } from '#libs/contracts/activity';
import { sendEvent, startEventStream } from '#src/platform/http/event-stream';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Shutdown } from '#src/platform/lifecycle/shutdown';
import { ItemEvents } from '../items/item-events.js';
import { Activity } from './activity.js';

const PING_INTERVAL_MS = 15_000;

@Controller()
export class ActivityController {
  constructor(
    private readonly activity: Activity,
    private readonly itemEvents: ItemEvents,
    private readonly shutdown: Shutdown,
  ) {}

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.activity.list(caller.scope, query);
  }

  @Route(routes.queue)
  queue({ caller }: Call<typeof routes.queue>): Reply<typeof routes.queue> {
    return this.activity.queue(caller.scope);
  }

  @Route(routes.events)
  events({ caller, response }: Call<typeof routes.events>): Reply<typeof routes.events> {
    if (response.destroyed) return Promise.resolve();
    const end = (): void => void response.end();
    const unsubscribe = this.itemEvents.subscribe((event) => {
      if (caller.scope.includes(event)) sendEvent(response, ItemEvent.parse(event), 'item');
    }, end);
    const pings = setInterval(() => sendEvent(response, {}, 'ping'), PING_INTERVAL_MS);
    this.shutdown.signal.addEventListener('abort', end);
    response.once('close', () => {
      unsubscribe();
      clearInterval(pings);
      this.shutdown.signal.removeEventListener('abort', end);
    });
    startEventStream(response);
    response.write('retry: 1000\n\n');
    return Promise.resolve();
  }
}
