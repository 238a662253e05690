import { FROM_CLIENT, HEADER_BYTES } from './wire.js';

export type ClientRequest = { type: 'startup'; code: number } | { type: 'messages'; bytes: Buffer } | { type: 'end' };

const AWAITS_REPLY: readonly number[] = [FROM_CLIENT.query, FROM_CLIENT.sync, FROM_CLIENT.flush];
const STARTUP_HEADER_BYTES = 8;

/** Groups one connection's bytes into requests: runs of messages after which the client waits for a reply. */
export class RequestReader {
  /** Start-up packets have no type byte, and there can be several: a client may first ask for encryption. */
  started = false;
  private chunks: Buffer[] = [];
  private length = 0;
  /** Where the first message that has not been looked at begins. */
  private scanned = 0;
  /** Joining chunks only when a whole message has come keeps a large parameter from being copied for each chunk. */
  private needed = 0;

  push(chunk: Buffer): void {
    this.chunks.push(chunk);
    this.length += chunk.length;
  }

  next(): ClientRequest | undefined {
    if (this.length === 0 || this.length < this.needed) return undefined;
    if (this.chunks.length > 1) this.chunks = [Buffer.concat(this.chunks)];
    const buffer = this.chunks[0] ?? Buffer.alloc(0);
    return this.started ? this.readMessages(buffer) : this.readStartup(buffer);
  }

  private readStartup(buffer: Buffer): ClientRequest | undefined {
    if (!this.has(STARTUP_HEADER_BYTES)) return undefined;
    const length = buffer.readInt32BE(0);
    if (length < STARTUP_HEADER_BYTES) return { type: 'end' };
    if (!this.has(length)) return undefined;
    return { type: 'startup', code: this.take(buffer, length).readInt32BE(4) };
  }

  private readMessages(buffer: Buffer): ClientRequest | undefined {
    while (this.has(this.scanned + HEADER_BYTES)) {
      const type = buffer.readUInt8(this.scanned);
      const size = 1 + buffer.readInt32BE(this.scanned + 1);
      if (type === FROM_CLIENT.terminate || size < HEADER_BYTES) return { type: 'end' };
      if (!this.has(this.scanned + size)) return undefined;
      this.scanned += size;
      if (AWAITS_REPLY.includes(type)) return { type: 'messages', bytes: this.take(buffer, this.scanned) };
    }
    return undefined;
  }

  private has(bytes: number): boolean {
    this.needed = bytes;
    return this.length >= bytes;
  }

  private take(buffer: Buffer, bytes: number): Buffer {
    this.chunks = bytes < buffer.length ? [buffer.subarray(bytes)] : [];
    this.length -= bytes;
    this.scanned = 0;
    this.needed = 0;
    return buffer.subarray(0, bytes);
  }
}
