/** Something that the operator has to put right. It is printed as it stands, with no stack. */
export class StartupError extends Error {
  override readonly name = 'StartupError';
}
