/** A score that `size` of those added so far have reached. */
export class RisingBar {
  height = -Infinity;
  private readonly scores: Float64Array;
  private free: number;

  constructor(private readonly size: number) {
    this.scores = new Float64Array(2 * size).fill(-Infinity);
    this.free = 2 * size;
  }

  /** Only a score above the bar need be added. */
  add(score: number): void {
    this.scores[--this.free] = score;
    if (this.free === 0) this.raise();
  }

  /** The height lags until this is called. */
  raise(): void {
    this.height = this.scores.sort()[this.size]!;
    this.free = this.size;
  }
}
