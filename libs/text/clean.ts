// oxlint-disable no-control-regex -- finding control characters is this file's job
const LINE_BREAKS = /\r\n?|[\v\f\u0085\u2028\u2029]/g;
const TERMINAL_COLOURS = /\u001b\[[\d;]*m/g;
const UNPRINTABLE = /[\u0000-\u0008\u000e-\u001f\u007f-\u009f\ufeff\ufffe\uffff]|\p{Surrogate}/gu;

/**
 * Makes text from outside safe to store and to compare. PostgreSQL refuses NUL, and lone surrogates in JSON.
 * Tabs stay, and every kind of line break becomes `\n`.
 */
export function cleanText(text: string): string {
  return text.replace(LINE_BREAKS, '\n').replace(TERMINAL_COLOURS, '').replace(UNPRINTABLE, '').normalize('NFC');
}
