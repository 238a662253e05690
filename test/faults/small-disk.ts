import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmdirSync, rmSync, statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A file system in memory that a test can fill. Mounting one takes root. */
export class SmallDisk {
  static readonly isPossible = process.getuid() === 0;

  root = mkdtempSync(join(tmpdir(), 'earmark-disk-'));
  folder = join(this.root, 'data');
  ballast = join(this.root, 'ballast');

  constructor() {
    execFileSync('mount', ['-t', 'tmpfs', '-o', 'size=400m', 'earmark-test', this.root]);
    mkdirSync(this.folder);
  }

  fill() {
    const { bavail, bsize } = statfsSync(this.root);
    try {
      execFileSync('fallocate', ['--length', String(bavail * bsize), this.ballast], { stdio: 'ignore' });
    } catch {
      // Something else was written meanwhile.
      if (bavail > 0) this.fill();
    }
  }

  free() {
    rmSync(this.ballast, { force: true });
  }

  remove() {
    execFileSync('umount', ['--lazy', this.root]);
    rmdirSync(this.root);
  }
}
