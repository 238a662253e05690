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

/** Undoes hard wrapping: a break goes if the next word would not have fitted. Lists and verse keep theirs. */
export function unwrapLines(paragraph: string): string {
  const lines = paragraph.split('\n').map((line) => line.trim());
  const width = lines.reduce((widest, line) => Math.max(widest, line.length), 0);
  if (width < WRAP_WIDTHS.narrowest || width > WRAP_WIDTHS.widest) return paragraph;
  const joined = lines.map((line, index) => {
    const previous = lines[index - 1];
    if (previous === undefined) return line;
    const wasFull = previous.length + (line.split(' ', 1)[0] ?? '').length >= width * 0.9;
    return (wasFull && !LIST_MARKER.test(line) ? lineJoint(previous, line) : '\n') + line;
  });
  return joined.join('');
}
