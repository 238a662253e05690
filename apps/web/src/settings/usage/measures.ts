import type { DayUsage, Limits, ModelDayUsage } from '#libs/contracts/usage';

export function whole(amount: number): string {
  return amount.toLocaleString(undefined, { maximumFractionDigits: amount < 10 ? 1 : 0 });
}

/** A small model's day can cost a fraction of a cent. */
export function dollars(amount: number): string {
  return amount.toLocaleString(undefined, {
    style: 'currency',
    currency: 'USD',
    maximumFractionDigits: amount < 1 ? 4 : 2,
  });
}

export const LIMIT_LABELS: [keyof Limits, string][] = [
  ['questions', 'Questions'],
  ['audioMinutes', 'Audio minutes'],
  ['storageMb', 'Storage in MB'],
];

export interface Measure {
  name: string;
  label: string;
  format: (amount: number) => string;
  ofDay: (day: DayUsage) => number;
  /** Left out for what does not belong to a model. */
  ofModel?: (model: ModelDayUsage) => number;
}

const minutes = ({ audioMinutes }: DayUsage | ModelDayUsage): number => audioMinutes;
const tokens = ({ inputTokens, outputTokens }: DayUsage | ModelDayUsage): number => inputTokens + outputTokens;
const cost = ({ costUsd }: DayUsage | ModelDayUsage): number => costUsd;

export const MEASURES: [Measure, ...Measure[]] = [
  { name: 'questions', label: 'Questions', format: whole, ofDay: ({ questions }) => questions },
  { name: 'minutes', label: 'Audio minutes', format: whole, ofDay: minutes, ofModel: minutes },
  { name: 'tokens', label: 'Tokens', format: whole, ofDay: tokens, ofModel: tokens },
  { name: 'cost', label: 'Cost', format: dollars, ofDay: cost, ofModel: cost },
];

export function sum<Entry>(entries: Entry[], amountOf: (entry: Entry) => number): number {
  return entries.reduce((total, entry) => total + amountOf(entry), 0);
}
