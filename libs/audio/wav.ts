import { SAMPLE_RATE } from './pcm.js';

export const WAV_HEADER_BYTES = 44;
export const WAV_BYTES_PER_SECOND = SAMPLE_RATE * Int16Array.BYTES_PER_ELEMENT;

export function toWav(samples: Int16Array): Buffer {
  const header = Buffer.alloc(WAV_HEADER_BYTES);
  header.write('RIFF', 0);
  header.writeUInt32LE(WAV_HEADER_BYTES - 8 + samples.byteLength, 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(16, 16); // The length of the format that follows:
  header.writeUInt16LE(1, 20); // uncompressed,
  header.writeUInt16LE(1, 22); // one channel,
  header.writeUInt32LE(SAMPLE_RATE, 24);
  header.writeUInt32LE(WAV_BYTES_PER_SECOND, 28);
  header.writeUInt16LE(Int16Array.BYTES_PER_ELEMENT, 32);
  header.writeUInt16LE(16, 34); // bits a sample.
  header.write('data', 36);
  header.writeUInt32LE(samples.byteLength, 40);
  return Buffer.concat([header, new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength)]);
}
