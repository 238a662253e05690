import { Controller } from '@nestjs/common';
import { publicRoutes, workspaceRoutes as routes } from '#libs/contracts/workspaces';
import { personOf } from '#src/platform/http/caller';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Links } from '../links.js';
import { Members } from './members.js';
import { PublicCollections } from './public-collections.js';
import { Workspaces } from './workspaces.js';

@Controller()
export class WorkspacesController {
  constructor(
    private readonly workspaces: Workspaces,
    private readonly members: Members,
    private readonly publicCollections: PublicCollections,
    private readonly links: Links,
  ) {}

  @Route(routes.create)
  async create({ body, request }: Call<typeof routes.create>): Reply<typeof routes.create> {
    const person = personOf(request);
    const created = await this.workspaces.create(person, body.name);
    await this.workspaces.switchTo(person, created.id);
    return created;
  }

  @Route(routes.leave)
  leave({ params, request }: Call<typeof routes.leave>): Reply<typeof routes.leave> {
    return this.members.leave(params.id, personOf(request));
  }

  @Route(routes.get)
  get({ caller }: Call<typeof routes.get>): Reply<typeof routes.get> {
    return this.workspaces.require(caller.scope.workspaceId);
  }

  @Route(routes.update)
  update({ caller, body }: Call<typeof routes.update>): Reply<typeof routes.update> {
    return this.workspaces.rename(caller.scope.workspaceId, body.name);
  }

  @Route(routes.transfer)
  transfer({ caller, body }: Call<typeof routes.transfer>): Reply<typeof routes.transfer> {
    return this.members.transferOwnership(caller, body.userId);
  }

  @Route(routes.remove)
  remove({ caller, query }: Call<typeof routes.remove>): Reply<typeof routes.remove> {
    return this.workspaces.remove(caller.scope.workspaceId, query.name, caller.actor);
  }

  @Route(publicRoutes.setVisibility)
  async setVisibility({
    caller,
    params,
    body,
    request,
  }: Call<typeof publicRoutes.setVisibility>): Reply<typeof publicRoutes.setVisibility> {
    const collection = await this.publicCollections.setVisibility(caller, params.id, body.isPublic);
    const link = `${this.links.originFor(request)}/listen/${collection.id}`;
    return { ...collection, link: collection.isPublic ? link : null };
  }

  @Route(publicRoutes.get)
  findPublic({ params }: Call<typeof publicRoutes.get>): Reply<typeof publicRoutes.get> {
    return this.publicCollections.require(params.id);
  }
}
