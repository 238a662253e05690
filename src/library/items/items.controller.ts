import { Controller } from '@nestjs/common';
import { itemRoutes as routes } from '#libs/contracts/items';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { shownAddress } from '../shown-address.js';
import { Items } from './items.js';
import { toItem } from './to-item.js';

@Controller()
export class ItemsController {
  constructor(private readonly items: Items) {}

  @Route(routes.list)
  list({ caller, query }: Call<typeof routes.list>): Reply<typeof routes.list> {
    return this.items.list(caller.scope, query);
  }

  @Route(routes.get)
  async get({ caller, params }: Call<typeof routes.get>): Reply<typeof routes.get> {
    const item = await this.items.require(caller.scope, params.id);
    const sourceUrl =
      item.sourceUrl && caller.scope.isWholeWorkspace ? shownAddress(caller, item.sourceUrl) : undefined;
    return { ...toItem(item), sourceUrl };
  }

  @Route(routes.remove)
  remove({ caller, params }: Call<typeof routes.remove>): Reply<typeof routes.remove> {
    return this.items.remove(caller.scope, params.id);
  }
}
