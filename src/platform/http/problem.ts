/** A refusal that the caller should read: `code` is stable, and `detail` says what to do. */
export class Problem extends Error {
  override readonly name = 'Problem';

  constructor(
    readonly status: number,
    readonly code: string,
    detail: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(detail);
  }

  /** Also the answer for what belongs to someone else, so that an id reveals nothing. */
  static notFound(what: string): Problem {
    return new Problem(404, 'not_found', `There is no such ${what}.`);
  }

  static invalid(detail: string): Problem {
    return new Problem(400, 'invalid_request', detail);
  }

  static conflict(code: string, detail: string): Problem {
    return new Problem(409, code, detail);
  }
}
