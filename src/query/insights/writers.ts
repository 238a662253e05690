import { Inject, Injectable } from '@nestjs/common';
import type { Writer } from '#libs/writing/budget';
import type { ChatTask } from '#src/models/model-providers';
import { Models } from '#src/models/models';
import { Settings } from '#src/platform/config/settings';

/** The longest of the instructions in `prompts.ts`, with room to spare. */
const INSTRUCTION_TOKENS = 250;

@Injectable()
export class Writers {
  constructor(
    private readonly models: Models,
    @Inject(Settings) private readonly settings: Settings,
  ) {}

  /** Undefined when no chat model is configured. */
  for(workspaceId: string, task: ChatTask, signal: AbortSignal | undefined): Writer | undefined {
    const chat = this.models.chat(workspaceId, task);
    return chat && { chat, signal, budgetTokens: this.settings.EARMARK_CONTEXT_TOKENS - INSTRUCTION_TOKENS };
  }
}
