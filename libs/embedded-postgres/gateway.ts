import type { Socket } from 'node:net';
import { RequestReader } from './request-reader.js';
import { ENCRYPTION_REQUESTS, fatalError, greeting, parseReply, PROTOCOL_3, simpleQuery, SYNC } from './wire.js';

/** The single session of the database. */
export interface Session {
  readonly serverVersion: string;
  execute(messages: Buffer): Buffer;
}

interface Request {
  socket: Socket;
  bytes: Buffer;
}

const IDLE_IN_TRANSACTION_LIMIT_MS = 60_000;

/**
 * Lets many connections share one session, as a transaction pooler does. Requests run one at a time in order of
 * arrival, and a connection that leaves the session inside a transaction keeps it until the transaction ends.
 */
export class Gateway {
  private waiting: Request[] = [];
  private holder: Socket | undefined;
  private holderDeadline: NodeJS.Timeout | undefined;
  private readonly sockets = new Set<Socket>();
  private readonly listeners = new Set<Socket>();
  private closed = false;

  constructor(
    private readonly session: Session,
    private readonly idleInTransactionLimitMs: number = IDLE_IN_TRANSACTION_LIMIT_MS,
  ) {}

  accept(socket: Socket): void {
    if (this.closed || socket.destroyed) return void socket.destroy();
    const reader = new RequestReader();
    this.sockets.add(socket);
    socket.on('data', (chunk: Buffer) => {
      reader.push(chunk);
      this.read(socket, reader);
      this.drain();
    });
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.forget(socket);
      this.drain();
    });
    socket.resume();
  }

  /** Drops every connection and rolls back what was unfinished. */
  close(): void {
    this.closed = true;
    for (const socket of this.sockets) this.forget(socket.destroy());
  }

  private read(socket: Socket, reader: RequestReader): void {
    for (let request = reader.next(); request; request = reader.next()) {
      if (request.type === 'messages') {
        this.waiting.push({ socket, bytes: request.bytes });
      } else if (request.type === 'startup' && ENCRYPTION_REQUESTS.includes(request.code)) {
        socket.write('N');
      } else if (request.type === 'startup' && request.code === PROTOCOL_3) {
        reader.started = true;
        socket.write(this.greeting());
      } else {
        socket.destroy();
        return;
      }
    }
  }

  private greeting(): Buffer {
    return greeting({
      server_version: this.session.serverVersion,
      client_encoding: 'UTF8',
      standard_conforming_strings: 'on',
    });
  }

  private drain(): void {
    for (let request = this.takeNext(); request; request = this.takeNext()) this.run(request);
  }

  private takeNext(): Request | undefined {
    const index = this.holder ? this.waiting.findIndex(({ socket }) => socket === this.holder) : 0;
    return index < 0 ? undefined : this.waiting.splice(index, 1)[0];
  }

  private run({ socket, bytes }: Request): void {
    const reply = parseReply(this.session.execute(bytes));
    socket.write(reply.bytes);
    if (reply.startedListening) this.listeners.add(socket);
    for (const listener of this.listeners) {
      for (const notification of reply.notifications) listener.write(notification);
    }
    this.hold(reply.idle ? undefined : socket);
  }

  private hold(socket: Socket | undefined): void {
    clearTimeout(this.holderDeadline);
    this.holder = socket;
    if (!socket) return;
    // A stuck client would otherwise stop every other one for good.
    this.holderDeadline = setTimeout(() => {
      socket.write(fatalError('25P03', 'terminating connection due to idle-in-transaction timeout'));
      socket.destroySoon();
      this.forget(socket.pause());
      this.drain();
    }, this.idleInTransactionLimitMs);
  }

  private forget(socket: Socket): void {
    this.sockets.delete(socket);
    this.listeners.delete(socket);
    this.waiting = this.waiting.filter((request) => request.socket !== socket);
    if (this.holder !== socket) return;
    // After an error the session ignores everything up to a Sync, so the first rollback may go unheard.
    const rollback = simpleQuery('ROLLBACK');
    for (const request of [rollback, SYNC, rollback]) this.session.execute(request);
    this.hold(undefined);
  }
}
