import { Controller } from '@nestjs/common';
import { askRoutes as routes } from '#libs/contracts/ask';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { toProblem } from '#src/platform/http/to-problem';
import { Asking } from './asking.js';
import { MessageStream } from './message-stream.js';

@Controller()
export class AskController {
  constructor(private readonly asking: Asking) {}

  @Route(routes.ask)
  async ask({ caller, body, signal, response }: Call<typeof routes.ask>): Reply<typeof routes.ask> {
    const stream = body.stream ? new MessageStream(response) : undefined;
    try {
      const answer = await this.asking.ask(caller, body, { signal, onStep: stream?.step, onText: stream?.text });
      return stream ? stream.finish(answer) : answer;
    } catch (error) {
      if (signal.aborted) return undefined;
      if (!stream?.hasStarted) throw error;
      return stream.fail(toProblem(error).message);
    }
  }
}
