import { CellError } from './cell-error.js';

/** The languages in which a list may name months and languages. */
export const LIST_LANGUAGES = ['en', 'de', 'fr', 'es', 'pt', 'it', 'nl', 'sv', 'da', 'pl', 'ru', 'tr'];

const ENGLISH_NAMES = new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
const ALPHABET = 'abcdefghijklmnopqrstuvwxyz'.split('');

let codesByName: Map<string | undefined, string> | undefined;

function canonical(tag: string): string | undefined {
  try {
    const { language } = new Intl.Locale(tag.replaceAll('_', '-'));
    return language.length === 2 && ENGLISH_NAMES.of(language) ? language : undefined;
  } catch {
    return undefined;
  }
}

/** Where two languages share a name, the later entry stands: English, and then a language's name for itself. */
function* namesOfLanguages(): Generator<[name: string | undefined, code: string]> {
  const pairs = ALPHABET.flatMap((first) => ALPHABET.map((second) => first + second));
  const codes = pairs.filter((code) => canonical(code) === code);
  for (const language of LIST_LANGUAGES.toReversed()) {
    const names = new Intl.DisplayNames(language, { type: 'language' });
    for (const code of codes) yield [names.of(code)?.toLowerCase(), code];
  }
  for (const code of codes)
    yield [new Intl.DisplayNames([code, 'en'], { type: 'language' }).of(code)?.toLowerCase(), code];
}

function codeNamed(name: string): string | undefined {
  codesByName ??= new Map(namesOfLanguages());
  return codesByName.get(name.toLowerCase());
}

/** The ISO 639-1 code for `de`, `de-AT`, `deu`, `German`, `Deutsch` or `allemand`. */
export function parseLanguage(typed: string): string {
  const code = canonical(typed) ?? codeNamed(typed.replace(/ ?\([^()]*\)$/, ''));
  if (!code) throw new CellError(`"${typed}" is not a language. Write its two-letter code, such as "en" or "de".`);
  return code;
}
