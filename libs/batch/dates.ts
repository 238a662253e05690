import type { DateOrder } from '../contracts/batches.js';
import { zoneMinutes } from '../feeds/time-zones.js';
import { CellError } from './cell-error.js';
import { LIST_LANGUAGES } from './languages.js';

type Day = [year: number, month: number, day: number];

const TIME =
  /(?:T|,? (?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]\.?m\.?)? ?(Z|(?:UTC?|GMT)?[+-]\d\d:?(?:\d\d)?|[A-Z]{2,4})?$/i;
const YEAR_FIRST = /^(\d{4})(?:[-/.年년] ?(\d{1,2})[-/.月월] ?(\d{1,2})[.日일]?|(\d\d)(\d\d))$/;
const YEAR_LAST = /^(\d{1,2})([-/. ]) ?(\d{1,2})\2 ?(\d{4}|\d\d)$/;

let monthNames: Map<string, number> | undefined;

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/\p{L}{3,}/gu) ?? [];
}

function monthNamed(word: string): number | undefined {
  if (!monthNames) {
    monthNames = new Map([['sept', 9]]);
    for (const language of LIST_LANGUAGES) {
      for (const style of ['long', 'short'] as const) {
        const format = new Intl.DateTimeFormat(language, { day: 'numeric', month: style, timeZone: 'UTC' });
        for (let month = 1; month <= 12; month += 1) {
          for (const name of wordsOf(format.format(Date.UTC(2001, month - 1)))) monthNames.set(name, month);
        }
      }
    }
  }
  return monthNames.get(word);
}

/** A two-digit year is the latest that is not in the future, give or take a year. */
function fullYear(digits: string): number {
  if (digits.length === 4) return Number(digits);
  return Number(digits) + (2000 + Number(digits) > new Date().getUTCFullYear() + 1 ? 1900 : 2000);
}

function withMonthName(text: string): Day | undefined {
  // The last one, because "mar" is also Tuesday in Spanish and French, and a weekday comes first.
  const month = wordsOf(text).map(monthNamed).findLast(Boolean);
  const [first, second, ...more] = text.match(/\d+/g) ?? [];
  if (!month || !first || !second || more.length > 0) return undefined;
  if (first.length === 4) return [Number(first), month, Number(second)];
  return second.length === 2 || second.length === 4 ? [fullYear(second), month, Number(first)] : undefined;
}

/** The order that a date shows by itself, if it does. */
function evidentOrder(text: string): DateOrder | undefined {
  const [, first, separator, second] = YEAR_LAST.exec(text) ?? [];
  if (Number(first) === Number(second)) return undefined;
  if (Number(second) > 12) return 'month-first';
  // No country writes the month first with full stops.
  return Number(first) > 12 || separator === '.' ? 'day-first' : undefined;
}

function withYearLast(text: string, stated: DateOrder | undefined): Day | undefined {
  const [, a, , b, year] = YEAR_LAST.exec(text) ?? [];
  if (!year) return undefined;
  const [first, second] = [Number(a), Number(b)];
  const order = stated ?? (first === second ? 'day-first' : evidentOrder(text));
  if (!order) {
    const remedy = 'Write it as year-month-day, or set the date order to day-first or month-first.';
    throw new CellError(`The date "${text}" is ambiguous: the day or the month could come first. ${remedy}`);
  }
  return order === 'day-first' ? [fullYear(year), second, first] : [fullYear(year), first, second];
}

function parseDay(text: string, order: DateOrder | undefined): Day | undefined {
  const yearFirst = YEAR_FIRST.exec(text)?.slice(1).filter(Boolean).map(Number);
  return (yearFirst as Day | undefined) ?? withYearLast(text, order) ?? withMonthName(text);
}

function secondsIntoDay([, hour, minute, second = '0', half, zone = 'Z']: RegExpExecArray): number {
  const hours = half ? (Number(hour) % 12) + (/^p/i.test(half) ? 12 : 0) : Number(hour);
  if (hours > 23 || Number(minute) > 59 || Number(second) > 60) return NaN;
  return (hours * 60 + Number(minute) - (zoneMinutes(zone) ?? NaN)) * 60 + Number(second);
}

function tidy(typed: string): string {
  return typed.normalize('NFKC').replace(/\s+/g, ' ');
}

/** The order of a column of dates, if some of them show it and none of them disagrees. */
export function dateOrderOf(column: readonly string[]): DateOrder | undefined {
  const orders = new Set(column.flatMap((typed) => evidentOrder(tidy(typed).replace(TIME, '')) ?? []));
  return orders.size === 1 ? [...orders][0] : undefined;
}

/** Reads a date as people and spreadsheets write it, into ISO 8601. A time without a zone is taken as UTC. */
export function parseDate(typed: string, order?: DateOrder): string {
  const text = tidy(typed);
  if (/^\d{5}(?:[.,]\d+)?$/.test(text)) {
    throw new CellError(`"${typed}" is a spreadsheet's count of days. Format the column as dates, and save it again.`);
  }
  const time = TIME.exec(text);
  const [year, month, day] = parseDay(text.slice(0, time?.index), order) ?? [NaN, NaN, NaN];
  const midnight = new Date(Date.UTC(year, month - 1, day));
  const seconds = time ? secondsIntoDay(time) : 0;
  const exists =
    midnight.getUTCFullYear() === year && midnight.getUTCMonth() === month - 1 && midnight.getUTCDate() === day;
  if (!exists || Number.isNaN(seconds)) {
    const reading = order && YEAR_LAST.test(text) ? ` when read ${order}` : '';
    throw new CellError(`"${typed}" is not a date${reading}. Write it as year-month-day, such as 2026-03-14.`);
  }
  const iso = new Date(midnight.getTime() + seconds * 1000).toISOString();
  return seconds === 0 ? iso.slice(0, 10) : iso;
}
