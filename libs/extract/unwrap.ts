const UNSPACED = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}ー、。，！？]/u;
export const LIST_MARKER = /^(?:[•◦▪■●○‣·*–-]\s|[•◦▪■●‣]|\(?(?:\d{1,3}|[a-z]|[ivx]{1,4})[.)]\s)/;

/** Editors and mail programs wrap between these widths. */
const WRAP_WIDTHS = { narrowest: 50, widest: 132 };

/** What goes between two lines of one paragraph: Chinese, Japanese and Thai put no space between words. */
export function lineJoint(before: string, after: string): string {
  return UNSPACED.test(before.slice(-1)) && UNSPACED.test(after.charAt(0)) ? '' : ' ';
}

export function joinLines(lines: string[]): string {
  return lines.map((line, index) => (index === 0 ? line : lineJoint(lines[index - 1] ?? '', line) + line)).join('');
}

/** Chinese, Japanese and Korean characters take two columns. */
function columns(line: string): number {
  return line.length + (line.match(/[\u3000-\ud7af\uff00-\uff60]/g)?.length ?? 0);
}

function isWrap(previous: string, line: string, width: number): boolean {
  if (LIST_MARKER.test(line)) return false;
  if (/[\p{L},]$/u.test(previous) && /^\p{Ll}/u.test(line) && previous.includes(' ')) return true;
  const firstWord = /^[^ \p{Lo}]*/u.exec(line)?.[0] ?? '';
  const isUsualWidth = width >= WRAP_WIDTHS.narrowest && width <= WRAP_WIDTHS.widest;
  return isUsualWidth && columns(previous) + firstWord.length >= width * 0.9;
}

/** Undoes hard wrapping: a break goes if it falls in mid-sentence, or the next word would not have fitted. */
export function unwrapLines(paragraph: string): string {
  const lines = paragraph.split('\n').map((line) => line.trim());
  const width = lines.reduce((widest, line) => Math.max(widest, columns(line)), 0);
  const joined = lines.map((line, index) => {
    const previous = lines[index - 1];
    if (previous === undefined) return line;
    if (!isWrap(previous, line, width)) return `\n${line}`;
    return /\p{L}-$/u.test(previous) ? line : lineJoint(previous, line) + line;
  });
  return joined.join('');
}
