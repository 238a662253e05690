const ASCII = /^[ -~]*$/;
/** Marks are accents or optional vowels in these scripts. Elsewhere (Thai, Devanagari, kana, й) they make the letter. */
const ACCENTS = /(?<=[\p{sc=Latin}\p{sc=Greek}\p{sc=Arabic}\p{sc=Hebrew}\p{N}])\p{M}+/gu;
const IGNORED = /[\p{Default_Ignorable_Code_Point}\u0640]|\u0301/gu;
const PLAIN_LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  ł: 'l',
  đ: 'd',
  ð: 'd',
  þ: 'th',
  ı: 'i',
  ς: 'σ',
  ё: 'е',
  ى: 'ي',
  ی: 'ي',
  ک: 'ك',
  ٱ: 'ا',
};
const SPECIAL_LETTERS = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');
const EASTERN_DIGITS = /[٠-٩۰-۹๐-๙]/g;

/** A word without the differences that a searcher does not type: case, accents, ligatures and width. */
export function fold(word: string): string {
  if (ASCII.test(word)) return word.toLowerCase();
  return word
    .normalize('NFKD')
    .toLowerCase()
    .replace(IGNORED, '')
    .replace(ACCENTS, '')
    .normalize('NFC')
    .replace(SPECIAL_LETTERS, (letter) => PLAIN_LETTERS[letter]!)
    .replace(EASTERN_DIGITS, (digit) => String(digit.charCodeAt(0) % 16));
}
