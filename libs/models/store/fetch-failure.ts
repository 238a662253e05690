/** A model could not be had. The message names the cause and what to do about it. */
export class FetchFailure extends Error {
  override readonly name = 'FetchFailure';

  constructor(
    message: string,
    /** What has been downloaded is sound, so the next try goes on from there. */
    readonly canResume = false,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
