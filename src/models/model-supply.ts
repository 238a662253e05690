import { Injectable, type OnModuleInit } from '@nestjs/common';
import { CATALOGUE, type ListedModel } from '#libs/models/store/catalogue';
import type { WantedModel } from '#libs/models/store/wanted-model';
import { Health } from '#src/platform/health/health';
import { ModelProviders } from './model-providers.js';

/** The main job can do without these, so a start does not wait for them. They come in this order. */
const LATER: ListedModel[] = [CATALOGUE.judge, CATALOGUE.names, CATALOGUE.multilingual];

/** Fetches the models that a server or a worker lacks. An operator's command fetches none. */
@Injectable()
export class ModelSupply implements OnModuleInit {
  constructor(
    private readonly providers: ModelProviders,
    private readonly health: Health,
  ) {}

  onModuleInit(): void {
    const inState = (...states: string[]): WantedModel<unknown>[] =>
      this.providers.needed.filter(({ status }) => states.includes(status.state));
    this.health.watchPendingModels(() => this.providers.needed.length - inState('ready', 'failed').length);
    this.health.watch({
      name: 'models',
      isRequired: false,
      check: async () => {
        const [{ status } = { status: undefined }] = inState('failed');
        if (status?.state === 'failed') throw new Error(status.error);
      },
    });
  }

  /** Ends once each model of the main job is here or has failed to come. The others follow in the background. */
  async fetch(): Promise<void> {
    const later = LATER.flatMap((listed) => this.providers.local.wantedOf(listed) ?? []);
    for (const wanted of later) wanted.enqueue();
    await Promise.all(
      this.providers.needed.filter((wanted) => !later.includes(wanted)).map((wanted) => wanted.fetch()),
    );
    void (async () => {
      for (const wanted of later) await wanted.fetch();
    })();
  }
}
