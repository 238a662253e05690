import type { Readable } from 'node:stream';
import { Problem } from '../http/problem.js';

/** Inclusive at both ends, as in HTTP. */
export interface ByteRange {
  start: number;
  end: number;
}

export interface ListedFile {
  key: string;
  size: number;
  storedAt: Date;
}

/** A request gets this as its answer, and a job waits. */
export class StorageUnavailable extends Problem {
  /** For the operator. */
  readonly reason: string;

  constructor(cause: NodeJS.ErrnoException) {
    super(503, 'unavailable', 'The file storage is out of reach.', { 'Retry-After': '5' });
    this.cause = cause;
    this.reason = cause.code ?? cause.name;
  }
}

/** Where files are kept. Keys are generated, never taken from users. */
export abstract class Storage {
  /** Takes over the scratch file at `path`. When this resolves, the file would survive a power cut. */
  abstract put(key: string, path: string): Promise<void>;

  /** Undefined when there is no such file. */
  abstract size(key: string): Promise<number | undefined>;

  abstract read(key: string, range?: ByteRange): Promise<Readable>;

  /** Lends the file as a path, for the programs that need one. They must not change it. */
  abstract withPath<Result>(key: string, work: (path: string) => Promise<Result>): Promise<Result>;

  /** A file that is already gone is no error. */
  abstract remove(key: string): Promise<void>;

  /** Every file, in no order. */
  abstract list(): AsyncIterable<ListedFile>;

  /** Throws when the storage is out of reach. */
  abstract check(): Promise<void>;
}
