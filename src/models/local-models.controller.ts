import { Controller, Inject } from '@nestjs/common';
import { type LocalModel, localModelRoutes as routes } from '#libs/contracts/local-models';
import type { WantedModel } from '#libs/models/store/wanted-model';
import { Settings } from '#src/platform/config/settings';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { ModelProviders } from './model-providers.js';

@Controller()
export class LocalModelsController {
  constructor(
    @Inject(Settings) private readonly settings: Settings,
    private readonly providers: ModelProviders,
  ) {}

  @Route(routes.list)
  async list({ caller }: Call<typeof routes.list>): Reply<typeof routes.list> {
    const explain = (error: string): string | null =>
      caller.permissions.includes('admin')
        ? error.replaceAll(this.settings.EARMARK_MODELS_DIR, 'the folder of models')
        : null;
    return { models: this.providers.needed.map((wanted) => toLocalModel(wanted, explain)) };
  }
}

function toLocalModel(
  { source: { name, job }, status }: WantedModel<unknown>,
  explain: (error: string) => string | null,
): LocalModel {
  const { state } = status;
  return {
    name,
    job,
    state: state === 'absent' ? 'queued' : state,
    progress:
      state === 'downloading' ? status.bytes / status.totalBytes : Number(['preparing', 'ready'].includes(state)),
    error: state === 'failed' ? explain(status.error) : null,
  };
}
