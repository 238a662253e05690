import { Injectable } from '@nestjs/common';
import type { ItemEvent } from '#libs/contracts/activity';
import { Notifications } from '#src/platform/database/notifications';
import { shownStage } from './pipeline-stage.js';

export interface ItemNotification extends ItemEvent {
  workspaceId: string;
  run: number;
}

/** Every change to an item, on any machine. A trigger on the table announces them, so no writer can forget to. */
@Injectable()
export class ItemEvents {
  constructor(private readonly notifications: Notifications) {}

  subscribe(listener: (event: ItemNotification) => void, onGap?: () => void): () => void {
    return this.notifications.subscribe<ItemNotification>(
      'item',
      (event) => listener({ ...event, stage: shownStage(event.stage) }),
      onGap,
    );
  }
}
