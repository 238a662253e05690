import { Controller } from '@nestjs/common';
import { ingestionRoutes as routes } from '#libs/contracts/ingestion';
import { toItem } from '#src/library/items/to-item';
import { Problem } from '#src/platform/http/problem';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { type Added, Intake } from './intake.js';
import { Revisions } from './revisions.js';

@Controller()
export class IntakeController {
  constructor(
    private readonly intake: Intake,
    private readonly revisions: Revisions,
  ) {}

  @Route(routes.add)
  async add(call: Call<typeof routes.add>): Reply<typeof routes.add> {
    const { item, created } = await this.addFromSource(call);
    if (!created) call.response.status(200);
    return toItem(item);
  }

  @Route(routes.update)
  async update({ caller, params, body }: Call<typeof routes.update>): Reply<typeof routes.update> {
    return toItem(await this.revisions.update(caller.scope, params.id, body));
  }

  @Route(routes.correct)
  async correct({ caller, params, body }: Call<typeof routes.correct>): Reply<typeof routes.correct> {
    return toItem(await this.revisions.correct(caller.scope, params.id, body));
  }

  @Route(routes.findSpeakers)
  async findSpeakers({ caller, params, body }: Call<typeof routes.findSpeakers>): Reply<typeof routes.findSpeakers> {
    return toItem(await this.revisions.findSpeakers(caller.scope, params.id, body.speakerCount));
  }

  @Route(routes.retry)
  async retry({ caller, params, body }: Call<typeof routes.retry>): Reply<typeof routes.retry> {
    return toItem(await this.revisions.retry(caller.scope, params.id, body));
  }

  @Route(routes.cancel)
  async cancel({ caller, params }: Call<typeof routes.cancel>): Reply<typeof routes.cancel> {
    return toItem(await this.revisions.cancel(caller.scope, params.id));
  }

  private addFromSource({
    caller: { scope },
    files,
    body: { text, url, ...details },
  }: Call<typeof routes.add>): Promise<Added> {
    const [file] = files.file ?? [];
    const [transcript] = files.transcript ?? [];
    if ([file, text, url].filter((source) => source !== undefined).length > 1) {
      throw Problem.invalid('Send only one of "file", "text" and "url".');
    }
    if (file) return this.intake.addFile(scope, file, transcript, details);
    if (transcript)
      throw Problem.invalid('"transcript" goes with a recording in "file". Send a transcript on its own as "file".');
    if (url) return this.intake.addUrl(scope, url, details);
    if (text?.trim()) return this.intake.addText(scope, text, details);
    throw Problem.invalid('Send a "file" in a multipart form, or a "url" or some "text" as JSON.');
  }
}
