import { Module } from '@nestjs/common';
import { Settings } from '#src/platform/config/settings';
import { UsageModule } from '#src/usage/usage.module';
import { LocalModelsController } from './local-models.controller.js';
import { ModelProviders } from './model-providers.js';
import { ModelSupply } from './model-supply.js';
import { Models } from './models.js';
import { ReadingModels } from './reading-models.js';
import { ResultCache } from './result-cache.js';
import { Spaces } from './spaces.js';

@Module({
  imports: [UsageModule],
  controllers: [LocalModelsController],
  providers: [
    { provide: ModelProviders, inject: [Settings], useFactory: (settings: Settings) => ModelProviders.open(settings) },
    ModelSupply,
    Models,
    ReadingModels,
    ResultCache,
    Spaces,
  ],
  exports: [Models, Spaces, ModelProviders, ReadingModels],
})
export class ModelsModule {}
