import { Controller } from '@nestjs/common';
import { insightRoutes as routes } from '#libs/contracts/insights';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { ItemInsights } from './item-insights.js';

@Controller()
export class InsightsController {
  constructor(private readonly insights: ItemInsights) {}

  @Route(routes.insights)
  get({ caller, params }: Call<typeof routes.insights>): Reply<typeof routes.insights> {
    return this.insights.of(caller.scope, params.id);
  }

  @Route(routes.mentions)
  async mentions({ caller, params, query }: Call<typeof routes.mentions>): Reply<typeof routes.mentions> {
    return { mentions: await this.insights.mentions(caller.scope, params.id, query) };
  }
}
