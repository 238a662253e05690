import { normaliseLabel } from '#libs/text/normalise';

const MAX_LENGTH = 1000;
const OPENING_WORDS = 10;

/** One tidy line, or undefined when nothing is left. */
export function titleFrom(text: string | undefined): string | undefined {
  return normaliseLabel(text?.slice(0, MAX_LENGTH));
}

export function titleOfFile(name: string): string {
  return titleFrom(name.replace(/(?<=.)\.[a-z][a-z\d]{1,7}$/i, '')) ?? 'Untitled';
}

export function titleOfText(text: string): string {
  const [firstLine = ''] = text.trimStart().slice(0, 100).split('\n');
  return titleFrom(firstLine.replace(/^#+ /, '').split(/\s+/, OPENING_WORDS).join(' ')) ?? 'Untitled';
}

export function fileNameOf(address: string): string {
  const { pathname, hostname } = new URL(address);
  const last = pathname.split('/').findLast(Boolean) ?? hostname;
  try {
    return titleFrom(decodeURIComponent(last)) ?? hostname;
  } catch {
    return last;
  }
}
