import { Controller } from '@nestjs/common';
import { collectionRoutes as routes } from '#libs/contracts/collections';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Collections } from './collections.js';

@Controller()
export class CollectionsController {
  constructor(private readonly collections: Collections) {}

  @Route(routes.create)
  async create({ caller, body }: Call<typeof routes.create>): Reply<typeof routes.create> {
    return this.collections.describe(await this.collections.create(caller.scope, body));
  }

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.collections.list(caller.scope, query);
  }

  @Route(routes.get)
  async get({ caller, params }: Call<typeof routes.get>): Reply<typeof routes.get> {
    return this.collections.describe(await this.collections.require(caller.scope, params.id));
  }

  @Route(routes.update)
  async update({ caller, params, body }: Call<typeof routes.update>): Reply<typeof routes.update> {
    return this.collections.describe(await this.collections.update(caller.scope, params.id, body));
  }

  @Route(routes.remove)
  remove({ caller, params }: Call<typeof routes.remove>): Reply<typeof routes.remove> {
    return this.collections.remove(caller.scope, params.id);
  }
}
