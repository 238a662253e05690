/** The file is sound, but needs more OCR than the caller has time for. */
export class LongScan extends Error {
  override readonly name = 'LongScan';
}

export function refuseLongScan(pages: number, maxOcrPages = Infinity): void {
  if (pages > maxOcrPages) throw new LongScan();
}
