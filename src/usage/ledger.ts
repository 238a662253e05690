import { type BeforeApplicationShutdown, Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { ModelUsage } from '#libs/models/call';
import { Database } from '#src/platform/database/database';
import { log } from '#src/platform/logging/log';
import { currentTraceId } from '#src/platform/logging/trace';

export type ModelTask = 'answer' | 'summary' | 'mentions' | 'embedding' | 'reading' | 'transcription';

interface ModelCall extends ModelUsage {
  workspaceId: string;
  task: ModelTask;
  traceId: string | undefined;
  at: Date;
}

const FLUSH_DELAY_MS = 1_000;
const MAX_UNWRITTEN = 100_000;

/** Records every model call. Rows are written in batches, so that a search does not wait for a commit. */
@Injectable()
export class Ledger implements BeforeApplicationShutdown {
  private unwritten: ModelCall[] = [];
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly database: Database) {}

  recorder(workspaceId: string, task: ModelTask): (usage: ModelUsage) => void {
    const traceId = currentTraceId();
    return (usage) => {
      this.unwritten.push({ ...usage, workspaceId, task, traceId, at: new Date() });
      this.flushSoon();
    };
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.flush();
  }

  async flush(): Promise<void> {
    clearTimeout(this.timer);
    this.timer = undefined;
    const calls = this.unwritten.splice(0);
    if (calls.length === 0) return;
    try {
      await this.database.query(sql`
        INSERT INTO model_calls (workspace_id, task, provider, model, input_tokens, output_tokens, audio_seconds,
          cost_usd, latency_ms, succeeded, trace_id, created_at)
        SELECT call.*
        FROM json_to_recordset(${JSON.stringify(calls)}) AS call ("workspaceId" uuid, task text, provider text,
          model text, "inputTokens" numeric, "outputTokens" numeric, "audioSeconds" float8, "costUsd" float8,
          "latencyMs" float8, succeeded boolean, "traceId" text, at timestamptz)
        JOIN workspaces ON workspaces.id = call."workspaceId"`);
    } catch (error) {
      log.warn({ err: error }, 'Model calls could not be recorded yet');
      this.unwritten = [...calls, ...this.unwritten].slice(-MAX_UNWRITTEN);
      this.flushSoon();
    }
  }

  private flushSoon(): void {
    this.timer ??= setTimeout(() => void this.flush(), FLUSH_DELAY_MS).unref();
  }
}
