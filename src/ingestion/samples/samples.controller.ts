import { Controller } from '@nestjs/common';
import { sampleRoutes as routes } from '#libs/contracts/samples';
import { toItem } from '#src/library/items/to-item';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Samples } from './samples.js';

@Controller()
export class SamplesController {
  constructor(private readonly samples: Samples) {}

  @Route(routes.load)
  async load({ caller }: Call<typeof routes.load>): Reply<typeof routes.load> {
    const { collectionId, items } = await this.samples.load(caller.scope);
    return { collectionId, items: items.map(toItem) };
  }
}
