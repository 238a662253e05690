export interface Finding {
  check: string;
  status: 'ok' | 'warning' | 'failed';
  /** What was found and, unless it is fine, what to do. */
  detail: string;
}

export type Verdict = Omit<Finding, 'check'>;

export const ok = (detail: string): Verdict => ({ status: 'ok', detail });
export const warning = (detail: string): Verdict => ({ status: 'warning', detail });
export const failed = (detail: string): Verdict => ({ status: 'failed', detail });

/** One check's error does not keep the others from running. */
export async function examine(check: string, look: () => Promise<Verdict>): Promise<Finding> {
  return { check, ...(await look().catch((error: Error) => failed(error.message))) };
}
