import { SingleBar } from 'cli-progress';
import { printable } from './print.js';

/** A bar on standard error, shown only in a terminal. */
export class ProgressBar {
  private readonly bar = new SingleBar({
    format: '{bar} {percentage}%  {label}',
    barsize: 24,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    clearOnComplete: true,
    linewrap: true,
  });

  show(fraction: number, label: string): void {
    const room = Math.max(10, (process.stderr.columns || 80) - 36);
    const payload = { label: printable(label).slice(0, room) };
    if (this.bar.isActive) this.bar.update(fraction, payload);
    else this.bar.start(1, fraction, payload);
  }

  /** Clears the bar, so that a line can be printed. The next `show` brings it back. */
  hide(): void {
    this.bar.stop();
  }
}
