/** A cell of a list that cannot be used. It fails its own row and no other. */
export class CellError extends Error {
  override readonly name = 'CellError';

  constructor(
    message: string,
    readonly code = 'invalid_row',
  ) {
    super(message);
  }
}
