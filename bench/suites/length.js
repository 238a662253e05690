import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { recordingsIn } from '../inputs.js';
import { withInstance } from '../instance.js';
import { report, seconds } from '../measure.js';

const STRETCH_MINUTES = 12;

/**
 * Peak memory for a one-hour and a ten-hour recording. So that this takes minutes, only one minute in each stretch has
 * speech, which is often enough to keep the models loaded throughout.
 */
export async function length(folder) {
  const [{ path }] = await recordingsIn(folder);
  for (const hours of [1, 10]) {
    await withInstance(async (earmark) => {
      const [stretch, whole] = [join(earmark.folder, 'stretch.flac'), join(earmark.folder, `${hours}.flac`)];
      const ffmpeg = (...args) => execFileSync('ffmpeg', ['-v', 'error', ...args]);
      ffmpeg(
        '-i',
        path,
        '-af',
        'atrim=0:60,aresample=16000,apad',
        '-ac',
        '1',
        '-t',
        String(STRETCH_MINUTES * 60),
        stretch,
      );
      ffmpeg(
        '-stream_loop',
        String((hours * 60) / STRETCH_MINUTES - 1),
        '-i',
        stretch,
        '-compression_level',
        '0',
        whole,
      );
      let peak;
      const taken = await seconds(async () => (peak = await earmark.peakMegabytes([await earmark.addFile(whole)])));
      report(`Memory, a ${hours}-hour recording`, peak, 'MB');
      report('  upload to ready', taken, 's');
    });
  }
}
