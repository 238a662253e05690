import { Module } from '@nestjs/common';
import { ActivityController } from './activity/activity.controller.js';
import { Activity } from './activity/activity.js';
import { CollectionsController } from './collections/collections.controller.js';
import { Collections } from './collections/collections.js';
import { ContentController } from './content/content.controller.js';
import { Segments } from './content/segments.js';
import { FileSender } from './files/file-sender.js';
import { LibraryFiles } from './files/library-files.js';
import { MediaController } from './files/media.controller.js';
import { ItemEvents } from './items/item-events.js';
import { ItemsController } from './items/items.controller.js';
import { Items } from './items/items.js';
import { SpeakersController } from './speakers/speakers.controller.js';
import { VoicePrints } from './speakers/voice-prints.js';

@Module({
  controllers: [
    CollectionsController,
    ItemsController,
    ContentController,
    MediaController,
    ActivityController,
    SpeakersController,
  ],
  providers: [Collections, Items, ItemEvents, Segments, LibraryFiles, FileSender, Activity, VoicePrints],
  exports: [Collections, Items, ItemEvents, Segments, LibraryFiles, VoicePrints],
})
export class LibraryModule {}
