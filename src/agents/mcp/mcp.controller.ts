import { All, Controller, Get, Inject, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { requireSameOrigin } from '#src/accounts/access/same-origin';
import { Links } from '#src/accounts/links';
import { Settings } from '#src/platform/config/settings';
import type { Caller } from '#src/platform/http/caller';
import { OutsideApi } from '#src/platform/http/outside-api.decorator';
import { LibraryTools } from './library-tools.js';
import { QueryTools } from './query-tools.js';
import type { Tool } from './tool.js';

@Controller()
export class McpController {
  private readonly tools: Tool[];

  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly links: Links,
    queryTools: QueryTools,
    libraryTools: LibraryTools,
  ) {
    this.tools = [...queryTools.all(), ...libraryTools.all()];
  }

  @All('mcp')
  @OutsideApi('read')
  async serve(@Req() request: Request & { caller: Caller }, @Res() response: Response): Promise<void> {
    // The protocol asks for this even of a request that has a key.
    requireSameOrigin(request, this.settings.EARMARK_PUBLIC_URL);
    // Imported here so that an instance without agents does not load the SDK.
    const { serveTools } = await import('./serve-tools.js');
    const session = { scope: request.caller.scope, origin: this.links.originFor(request) };
    await serveTools(this.tools, session, request, response);
  }

  /** RFC 9728. It names no authorisation server, since the tokens are API keys. */
  @Get('.well-known/oauth-protected-resource/mcp')
  @OutsideApi('anyone')
  describe(@Req() request: Request): object {
    return {
      resource: `${this.links.originFor(request)}/mcp`,
      resource_name: 'Earmark',
      bearer_methods_supported: ['header'],
      scopes_supported: ['read'],
    };
  }
}
