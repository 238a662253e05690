/** As people say it: 40 sec, 12 min, or 1 h 5 min. */
export function duration(seconds: number): string {
  if (seconds < 59.5) return `${Math.round(seconds)} sec`;
  const minutes = Math.round(seconds / 60);
  if (minutes < 60) return `${minutes} min`;
  return minutes % 60 === 0 ? `${minutes / 60} h` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });
const utcDates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeZone: 'UTC' });
const fullDates = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });
const times = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });

/** A date given without a time is stored as midnight UTC, which in the Americas would read as the day before. */
export function date(iso: string): string {
  const isDateOnly = !iso.includes('T') || iso.endsWith('T00:00:00.000Z');
  return (isDateOnly ? utcDates : dates).format(new Date(iso));
}

export function timeOfDay(iso: string): string {
  return times.format(new Date(iso));
}

export function dateAndTime(iso: string): string {
  return `${dates.format(new Date(iso))}, ${timeOfDay(iso)}`;
}

export function dayName(iso: string): string {
  const day = new Date(iso).toDateString();
  const today = new Date();
  const yesterday = new Date(today.getFullYear(), today.getMonth(), today.getDate() - 1);
  if (day === today.toDateString()) return 'Today';
  return day === yesterday.toDateString() ? 'Yesterday' : fullDates.format(new Date(iso));
}
