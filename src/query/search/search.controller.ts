import { Controller } from '@nestjs/common';
import { searchRoutes as routes } from '#libs/contracts/search';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Search } from './search.js';

@Controller()
export class SearchController {
  constructor(private readonly searcher: Search) {}

  @Route(routes.search)
  search({ caller, query }: Call<typeof routes.search>): Reply<typeof routes.search> {
    return this.searcher.search(caller.scope, query);
  }
}
