import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export interface LanguageData {
  code: string;
  folder: string;
  isGzipped: boolean;
  /** Set when the language asked for is not installed, and English stands in. */
  warning?: string;
}

/** ISO 639-1 to the names of Tesseract's files. */
const TESSERACT_CODES = new Map(
  `ar:ara bg:bul bn:ben ca:cat cs:ces da:dan de:deu el:ell en:eng es:spa et:est fa:fas fi:fin fr:fra he:heb hi:hin hr:hrv
   hu:hun id:ind it:ita ja:jpn ko:kor lt:lit lv:lav ms:msa nb:nor nl:nld no:nor pl:pol pt:por ro:ron ru:rus sk:slk sl:slv
   sr:srp sv:swe sw:swa ta:tam th:tha tr:tur uk:ukr ur:urd vi:vie zh:chi_sim`
    .split(/\s+/)
    .map((pair) => pair.split(':') as [string, string]),
);

const ENGLISH: LanguageData = {
  code: 'eng',
  // The integer model is a quarter of the size of the package's default, which also holds the legacy engine's data.
  folder: join(dirname(createRequire(import.meta.url).resolve('@tesseract.js-data/eng')), '4.0.0_best_int'),
  isGzipped: true,
};

/** Only files on this machine are ever used: left to itself, tesseract.js would download them. */
export function findLanguageData(language = 'en'): LanguageData {
  const code = TESSERACT_CODES.get(language) ?? language.replace(/\W/g, '');
  const folder = process.env.EARMARK_OCR_DIR;
  for (const isGzipped of [false, true]) {
    const file = `${code}.traineddata${isGzipped ? '.gz' : ''}`;
    if (folder && existsSync(join(folder, file))) return { code, folder, isGzipped };
  }
  if (code === 'eng') return ENGLISH;
  const remedy = `Put ${code}.traineddata in the folder that EARMARK_OCR_DIR names, and add the file again.`;
  return { ...ENGLISH, warning: `Scanned text was read as English, so some letters may be wrong. ${remedy}` };
}
