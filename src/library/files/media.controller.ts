import { Controller } from '@nestjs/common';
import { collectionRoutes } from '#libs/contracts/collections';
import { itemRoutes } from '#libs/contracts/items';
import { Problem } from '#src/platform/http/problem';
import { type Call, type Reply, Route } from '#src/platform/http/route.decorator';
import { Collections } from '../collections/collections.js';
import type { ItemEntity } from '../items/item.entity.js';
import { Items } from '../items/items.js';
import { FileSender, type StoredFile } from './file-sender.js';
import { fileKey, type FileOwner } from './library-files.js';

@Controller()
export class MediaController {
  constructor(
    private readonly items: Items,
    private readonly collections: Collections,
    private readonly sender: FileSender,
  ) {}

  @Route(itemRoutes.media)
  async media({
    caller,
    params,
    query,
    request,
    response,
  }: Call<typeof itemRoutes.media>): Reply<typeof itemRoutes.media> {
    const item = await this.items.require(caller.scope, params.id);
    await this.sender.send(mediaOf(item, query.original), request, response);
  }

  @Route(itemRoutes.cover)
  async itemCover({
    caller,
    params,
    request,
    response,
  }: Call<typeof itemRoutes.cover>): Reply<typeof itemRoutes.cover> {
    await this.sender.send(coverOf(await this.items.require(caller.scope, params.id)), request, response);
  }

  @Route(collectionRoutes.cover)
  async collectionCover({
    caller,
    params,
    request,
    response,
  }: Call<typeof collectionRoutes.cover>): Reply<typeof collectionRoutes.cover> {
    await this.sender.send(coverOf(await this.collections.require(caller.scope, params.id)), request, response);
  }
}

function mediaOf(item: ItemEntity, original: boolean): StoredFile {
  if (item.fileName === null) throw new Problem(404, 'not_found', "This item's file has not been downloaded.");
  if (item.playbackType && !original)
    return { key: fileKey(item, 'playback'), name: item.title, mediaType: item.playbackType };
  const mediaType = item.mediaType ?? 'application/octet-stream';
  return { key: fileKey(item, 'original'), name: item.fileName, mediaType, download: original };
}

function coverOf(owner: FileOwner): StoredFile {
  return { key: fileKey(owner, 'cover'), name: 'cover.jpg', mediaType: 'image/jpeg' };
}
