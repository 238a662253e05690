import { BullModule } from '@nestjs/bullmq';
import { Module } from '@nestjs/common';
import { Settings } from '#src/platform/config/settings';
import { Database } from '#src/platform/database/database';
import { DatabaseKeywords } from '../retrieval/database-keywords.js';
import { KeywordEngine } from '../retrieval/keyword-engine.js';
import { MeiliIndex } from './meili-index.js';
import { MeiliKeywords } from './meili-keywords.js';
import { MeiliMirror } from './meili-mirror.js';
import { MEILI_QUEUE, MeiliProcessor } from './meili.processor.js';

function openMirror(settings: Settings, database: Database): MeiliMirror | undefined {
  const index = MeiliIndex.of(settings);
  return index && new MeiliMirror(database, index);
}

function chooseEngine(mirror: MeiliMirror | undefined, inDatabase: DatabaseKeywords): KeywordEngine {
  return mirror ? new MeiliKeywords(mirror, inDatabase) : inDatabase;
}

/** Provides the keyword engine that the settings choose. */
@Module({
  imports: [BullModule.registerQueue({ name: MEILI_QUEUE })],
  providers: [
    DatabaseKeywords,
    MeiliProcessor,
    { provide: MeiliMirror, inject: [Settings, Database], useFactory: openMirror },
    { provide: KeywordEngine, inject: [MeiliMirror, DatabaseKeywords], useFactory: chooseEngine },
  ],
  exports: [KeywordEngine],
})
export class KeywordEngineModule {}
