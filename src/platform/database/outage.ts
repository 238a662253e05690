/** SQLSTATEs of a lost connection, a server that is stopping or starting, and one with no connection to spare. */
const AWAY_STATES = /^(08|57P0[123]|53300)/;
const LOST_CONNECTION = /Connection terminated|not queryable|timeout exceeded when trying to connect|already released/;
const BROKEN_SOCKET = ['ECONNRESET', 'EPIPE', 'ETIMEDOUT'];

/** Whether a query failed for want of a database, and would do better later. */
export function isDatabaseAway(error: unknown): boolean {
  if (error instanceof AggregateError) return error.errors.some(isDatabaseAway);
  if (!(error instanceof Error)) return false;
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  const brokeMidQuery = error.name === 'QueryFailedError' && BROKEN_SOCKET.includes(code);
  return brokeMidQuery || syscall === 'connect' || AWAY_STATES.test(code) || LOST_CONNECTION.test(error.message);
}
