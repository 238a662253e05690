import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import pg from 'pg';
import { log } from '../logging/log.js';
import { Database } from './database.js';

const CHANNEL = 'earmark';
const RECONNECT_DELAY_MS = 1_000;

/** Carries `NOTIFY earmark`, whose payload is JSON with a `topic`, to every server and worker. */
@Injectable()
export class Notifications implements OnModuleInit, OnApplicationShutdown {
  private readonly topics = new EventEmitter().setMaxListeners(0);
  private readonly gaps = new EventEmitter().setMaxListeners(0);
  private client: pg.Client | undefined;
  private closed = false;

  constructor(private readonly database: Database) {}

  /** `onGap` is told when notifications may have been missed. Returns a function that ends the subscription. */
  subscribe<Payload>(topic: string, listener: (payload: Payload) => void, onGap: () => void = () => {}): () => void {
    this.topics.on(topic, listener);
    this.gaps.on('gap', onGap);
    return () => {
      this.topics.off(topic, listener);
      this.gaps.off('gap', onGap);
    };
  }

  async onModuleInit(): Promise<void> {
    await this.listen();
  }

  async onApplicationShutdown(): Promise<void> {
    this.closed = true;
    await this.client?.end();
  }

  private async listen(): Promise<void> {
    const client = new pg.Client(this.database.connection);
    client.on('error', (error) => log.debug({ err: error }, 'The connection for notifications was lost'));
    client.on('notification', ({ channel, payload }) => {
      if (channel !== CHANNEL || !payload) return;
      const message = JSON.parse(payload) as { topic: string };
      this.topics.emit(message.topic, message);
    });
    await client.connect();
    await client.query(`LISTEN ${CHANNEL}`);
    this.client = client.once('end', () => void this.reconnect());
  }

  private async reconnect(): Promise<void> {
    while (!this.closed) {
      try {
        await this.listen();
        this.gaps.emit('gap');
        return;
      } catch {
        await sleep(RECONNECT_DELAY_MS);
      }
    }
  }
}
