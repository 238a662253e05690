import { CellError } from './cell-error.js';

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

function codeNamed(name: string): string | undefined {
  codesByName ??= new Map(
    ALPHABET.flatMap((first) => ALPHABET.map((second) => first + second))
      .filter((code) => canonical(code) === code)
      .flatMap((code) => {
        const ownName = new Intl.DisplayNames([code, 'en'], { type: 'language' }).of(code);
        return [ENGLISH_NAMES.of(code), ownName].map((each) => [each?.toLowerCase(), code] as const);
      }),
  );
  return codesByName.get(name.toLowerCase());
}

/** The ISO 639-1 code for `de`, `de-AT`, `deu`, `German` or `Deutsch`. */
export function parseLanguage(typed: string): string {
  const code = canonical(typed) ?? codeNamed(typed.replace(/ ?\([^()]*\)$/, ''));
  if (!code) throw new CellError(`"${typed}" is not a language. Write its two-letter code, such as "en" or "de".`);
  return code;
}
