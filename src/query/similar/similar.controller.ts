import { Controller } from '@nestjs/common';
import { insightRoutes as routes } from '#libs/contracts/insights';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { SimilarItems } from './similar-items.js';

@Controller()
export class SimilarController {
  constructor(private readonly similarItems: SimilarItems) {}

  @Route(routes.similar)
  async similar({ caller, params, query }: Call<typeof routes.similar>): Reply<typeof routes.similar> {
    return { items: await this.similarItems.find(caller.scope, [params.id], query) };
  }

  @Route(routes.recommend)
  async recommend({ caller, body }: Call<typeof routes.recommend>): Reply<typeof routes.recommend> {
    return { items: await this.similarItems.find(caller.scope, body.itemIds, body) };
  }
}
