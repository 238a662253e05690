import { Controller } from '@nestjs/common';
import { itemRoutes as routes } from '#libs/contracts/items';
import { hasTimes, toSrt, toText, toVtt } from '#libs/extract/export';
import { Problem } from '#src/platform/http/problem';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { disposition } from '../files/disposition.js';
import { Items } from '../items/items.js';
import { Segments } from './segments.js';

const EXPORTS = {
  txt: { write: toText, mediaType: 'text/plain', needsTimes: false },
  vtt: { write: toVtt, mediaType: 'text/vtt', needsTimes: true },
  srt: { write: toSrt, mediaType: 'application/x-subrip', needsTimes: true },
};

@Controller()
export class ContentController {
  constructor(
    private readonly items: Items,
    private readonly segments: Segments,
  ) {}

  @Route(routes.content)
  async content({
    caller,
    params,
    query: { format },
    response,
  }: Call<typeof routes.content>): Reply<typeof routes.content> {
    const item = await this.items.require(caller.scope, params.id);
    const segments = await this.segments.of(item);
    if (format === 'json') return { segments };

    const { write, mediaType, needsTimes } = EXPORTS[format];
    if (needsTimes && !hasTimes(segments)) {
      throw new Problem(
        422,
        'no_times',
        `This item's text has no times, so it cannot be ${format.toUpperCase()}. Ask for txt or json.`,
      );
    }
    response
      .type(`${mediaType}; charset=utf-8`)
      .set('Content-Disposition', disposition('attachment', `${item.title}.${format}`))
      .send(write(segments));
  }
}
