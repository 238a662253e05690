import { BullModule } from '@nestjs/bullmq';
import { Module, type OnApplicationShutdown } from '@nestjs/common';
import { isPublicAddress } from '#libs/download/address-guard';
import { Downloader } from '#libs/download/downloader';
import { ExtractorPool } from '#libs/extract/extractor-pool';
import { LibraryModule } from '#src/library/library.module';
import { ModelsModule } from '#src/models/models.module';
import { Settings } from '#src/platform/config/settings';
import { VERSION } from '#src/platform/package';
import { AnswersModule } from '#src/query/answers.module';
import { SearchModule } from '#src/query/search.module';
import { UsageModule } from '#src/usage/usage.module';
import { Covers } from './covers.js';
import { IntakeController } from './intake/intake.controller.js';
import { Intake } from './intake/intake.js';
import { Revisions } from './intake/revisions.js';
import { ItemQueue } from './pipeline/item-queue.js';
import { DownloadProcessor, OcrProcessor, SpeechProcessor, TextProcessor } from './pipeline/item.processors.js';
import { Pipeline } from './pipeline/pipeline.js';
import { ITEM_QUEUES } from './pipeline/stages.js';
import { DownloadStage } from './pipeline/stages/download.stage.js';
import { ExtractStage } from './pipeline/stages/extract.stage.js';
import { IndexStage } from './pipeline/stages/index.stage.js';
import { RecordingReader } from './pipeline/stages/recording-reader.js';
import { SpeakersStage } from './pipeline/stages/speakers.stage.js';
import { TranscribeStage } from './pipeline/stages/transcribe.stage.js';
import { Sweeper } from './pipeline/sweeper.js';
import { SamplesController } from './samples/samples.controller.js';
import { Samples } from './samples/samples.js';

function createDownloader(settings: Settings): Downloader {
  return new Downloader({
    userAgent: `Earmark/${VERSION} (podcast and document library)`,
    isAllowed: (address) => settings.EARMARK_ALLOW_PRIVATE_URLS || isPublicAddress(address),
  });
}

@Module({
  imports: [
    LibraryModule,
    ModelsModule,
    UsageModule,
    SearchModule,
    AnswersModule,
    BullModule.registerQueue(...ITEM_QUEUES.map((name) => ({ name }))),
  ],
  controllers: [IntakeController, SamplesController],
  providers: [
    Intake,
    Revisions,
    Samples,
    ItemQueue,
    Sweeper,
    DownloadProcessor,
    TextProcessor,
    OcrProcessor,
    SpeechProcessor,
    Pipeline,
    DownloadStage,
    ExtractStage,
    TranscribeStage,
    SpeakersStage,
    IndexStage,
    RecordingReader,
    Covers,
    { provide: Downloader, inject: [Settings], useFactory: createDownloader },
    { provide: ExtractorPool, useFactory: () => new ExtractorPool() },
  ],
  exports: [Intake, Revisions, Downloader, Covers],
})
export class IngestionModule implements OnApplicationShutdown {
  constructor(
    private readonly extractors: ExtractorPool,
    private readonly downloader: Downloader,
  ) {}

  async onApplicationShutdown(): Promise<void> {
    await Promise.all([this.extractors.close(), this.downloader.close()]);
  }
}
