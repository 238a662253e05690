/** Usage is counted by days and months in UTC, so that every server agrees on them. */
export function dayOf(time: Date): string {
  return time.toISOString().slice(0, 10);
}

export function startOfMonth(monthsAhead = 0): Date {
  const now = new Date();
  return new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + monthsAhead));
}
