import { styleText } from 'node:util';
import type { Location } from '#libs/contracts/location';
import { itemLink, placeOf } from '#libs/contracts/place';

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

/** "1 item", "2 items". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A heading for a quote: its item, where in the item it is, and a link that opens it there. */
export function source(origin: string, quote: Location & { itemId: string; title: string }): string {
  const details = [placeOf(quote), quote.speaker].flatMap((part) => (part ? printable(part) : []));
  const heading = [style('bold', quote.title), ...details].join(' · ');
  return `${heading}  ${style('dim', itemLink(origin, quote.itemId, quote))}`;
}
