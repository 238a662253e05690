import { ItemFailure } from '../contracts/item-failure.js';
import { inputArguments, runFfmpeg } from './ffmpeg.js';
import { readHeader } from './probe.js';

const COVER_PIXELS = 600;
/** Podcast directories ask for 3,000 pixels a side. This allows about 7,000. */
const PIXEL_LIMIT = ['-max_pixels', '50000000'];
const IMAGE_FORMATS = 'jpeg_pipe,mjpeg,png_pipe,apng,webp_pipe,gif,gif_pipe';

/** The picture in a recording's tags, as a JPEG at most 600 pixels a side. */
export async function extractCover(path: string, signal?: AbortSignal): Promise<Buffer> {
  const { coverStream } = await readHeader(path, signal);
  if (coverStream === undefined) throw new Error('The recording has no cover.');
  return toCover([...inputArguments(path), '-map', `0:${coverStream}`], signal);
}

/** The same from a JPEG, PNG, WebP or GIF file with no extension: by an extension, ffmpeg would read a numbered series. */
export function coverFromImage(path: string, signal?: AbortSignal): Promise<Buffer> {
  return toCover(inputArguments(path, IMAGE_FORMATS), signal);
}

async function toCover(input: string[], signal?: AbortSignal): Promise<Buffer> {
  const scale = `scale='min(iw,${COVER_PIXELS})':'min(ih,${COVER_PIXELS})':force_original_aspect_ratio=decrease`;
  const asJpeg = [
    '-frames:v',
    '1',
    '-vf',
    scale,
    '-pix_fmt',
    'yuvj420p',
    '-c:v',
    'mjpeg',
    '-q:v',
    '4',
    '-f',
    'image2pipe',
    '-',
  ];
  let cause: unknown;
  try {
    const jpeg = await runFfmpeg([...PIXEL_LIMIT, ...input, ...asJpeg], { signal });
    if (jpeg.length > 0) return jpeg;
  } catch (error) {
    if (!(error instanceof ItemFailure)) throw error;
    cause = error.cause;
  }
  throw new ItemFailure('corrupt_file', 'The cover is damaged, over 50 megapixels, or not a JPEG, PNG, WebP or GIF.', {
    cause,
  });
}
