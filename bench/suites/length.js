import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { recordingsIn } from '../inputs.js';
import { withInstance } from '../instance.js';
import { report, seconds } from '../measure.js';

/** Peak memory for a one-hour and a ten-hour recording. So that this takes minutes, each hour has five of speech. */
export async function length(folder) {
  const [{ path }] = await recordingsIn(folder);
  for (const hours of [1, 10]) {
    await withInstance(async (earmark) => {
      const [hour, whole] = [join(earmark.folder, 'hour.flac'), join(earmark.folder, `${hours}.flac`)];
      const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args]);
      ffmpeg('-i', path, '-af', 'atrim=0:300,aresample=16000,apad', '-ac', '1', '-t', '3600', hour);
      ffmpeg('-stream_loop', String(hours - 1), '-i', hour, '-compression_level', '0', whole);
      let peak;
      const taken = await seconds(async () => (peak = await earmark.peakMegabytes([await earmark.addFile(whole)])));
      report(`Memory, a ${hours}-hour recording`, peak, 'MB');
      report('  upload to ready', taken, 's');
    });
  }
}
