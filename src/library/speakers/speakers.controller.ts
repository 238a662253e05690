import { Controller } from '@nestjs/common';
import { itemRoutes as routes, type Speaker } from '#libs/contracts/items';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Segments } from '../content/segments.js';
import { Items } from '../items/items.js';
import { VoicePrints } from './voice-prints.js';

@Controller()
export class SpeakersController {
  constructor(
    private readonly items: Items,
    private readonly segments: Segments,
    private readonly prints: VoicePrints,
  ) {}

  @Route(routes.speakers)
  async list({ caller, params }: Call<typeof routes.speakers>): Reply<typeof routes.speakers> {
    const item = await this.items.require(caller.scope, params.id);
    const suggestions = await this.prints.suggestions(item);
    const speakers = (await this.segments.speakersOf(item)).map((speaker): Speaker => {
      const found = suggestions.find((suggestion) => suggestion.speaker === speaker.name);
      return { ...speaker, suggestion: found ? { name: found.name, itemId: found.itemId, title: found.title } : null };
    });
    return { speakers };
  }
}
