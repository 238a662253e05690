export const ITEM_ERROR_CODES = [
  'password_protected',
  'no_text',
  'no_speech',
  'unsupported_format',
  'unknown_encoding',
  'corrupt_file',
  'too_large',
  'download_failed',
  'provider_error',
  'quota_exceeded',
  'internal_error',
] as const;
export type ItemErrorCode = (typeof ITEM_ERROR_CODES)[number];

/** A failure that trying again will not mend. Its message is shown to the user, so it names the cause. */
export class ItemFailure extends Error {
  override readonly name = 'ItemFailure';

  constructor(
    readonly code: ItemErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
