/** What this process does: a server, a worker, or both. */
export class Role {
  constructor(
    /** The queues that it works on. */
    readonly queues: 'all' | readonly string[],
  ) {}

  get isWorker(): boolean {
    return this.queues === 'all' || this.queues.length > 0;
  }

  worksOn(queue: string): boolean {
    if (this.queues === 'all' || this.queues.includes(queue)) return true;
    // Scans are documents too, so a worker that is told to take `text` must not leave them unread.
    return queue === 'ocr' && this.queues.includes('text');
  }
}
