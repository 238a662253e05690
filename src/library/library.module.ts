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

@Module({
  controllers: [CollectionsController, ItemsController, ContentController, MediaController, ActivityController],
  providers: [Collections, Items, ItemEvents, Segments, LibraryFiles, FileSender, Activity],
  exports: [Collections, Items, ItemEvents, Segments, LibraryFiles],
})
export class LibraryModule {}
