import { styleText } from 'node:util';
import type { Location } from '#libs/contracts/location';

/** Titles and transcripts must not be able to send a terminal its control sequences. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, '');
}

export function style(format: 'bold' | 'dim' | 'green' | 'red' | 'yellow', text: string): string {
  const wantsColour = process.stdout.isTTY && process.stdout.hasColors();
  return wantsColour ? styleText(format, printable(text)) : printable(text);
}

export function printJson(value: unknown): void {
  console.log(JSON.stringify(value, null, 2));
}

export function clock(seconds: number): string {
  const [hours, minutes, rest] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, Math.floor(seconds) % 60];
  const padded = (value: number): string => String(value).padStart(2, '0');
  return hours > 0 ? `${hours}:${padded(minutes)}:${padded(rest)}` : `${minutes}:${padded(rest)}`;
}

/** A heading for a quote: its item, where in the item it is, and a link that opens it there. */
export function source(
  origin: string,
  { itemId, title, start, page, speaker, section }: Location & { itemId: string; title: string },
): string {
  const place = start !== undefined ? clock(start) : page !== undefined ? `page ${page}` : section;
  const query = start !== undefined ? `?t=${Math.floor(start)}` : page !== undefined ? `?page=${page}` : '';
  const heading = [style('bold', title), ...[place, speaker].flatMap((part) => (part ? printable(part) : []))].join(
    ' · ',
  );
  return `${heading}  ${style('dim', `${origin}/items/${itemId}${query}`)}`;
}
