import { ItemFailure } from '../contracts/item-failure.js';
import { inputArguments, runFfmpeg } from './ffmpeg.js';
import { readHeader } from './probe.js';

const COVER_PIXELS = 600;

/** The picture in a recording's tags, as a JPEG at most 600 pixels a side. */
export async function extractCover(path: string, signal?: AbortSignal): Promise<Buffer> {
  const { coverStream } = await readHeader(path, signal);
  if (coverStream === undefined) throw new Error('The recording has no cover.');
  const scale = `scale='min(iw,${COVER_PIXELS})':'min(ih,${COVER_PIXELS})':force_original_aspect_ratio=decrease`;
  const picture = ['-map', `0:${coverStream}`, '-frames:v', '1', '-vf', scale];
  const asJpeg = ['-pix_fmt', 'yuvj420p', '-c:v', 'mjpeg', '-q:v', '4', '-f', 'image2pipe', '-'];
  const jpeg = await runFfmpeg([...inputArguments(path), ...picture, ...asJpeg], { signal });
  if (jpeg.length === 0) throw new ItemFailure('corrupt_file', "The recording's cover picture is damaged.");
  return jpeg;
}
