import { posix } from 'node:path';
import { CellError } from './cell-error.js';
import { nameKey, type SentFile } from './sent-files.js';

const MAX_FOLDER_DEPTH = 30;

/** `a/b/c`, `b/c` and `c`. */
function endingsOf(path: string): string[] {
  const parts = path.split('/').slice(-MAX_FOLDER_DEPTH);
  return parts.map((_, index) => parts.slice(index).join('/'));
}

function add(index: Map<string, SentFile[]>, key: string, file: SentFile): void {
  if (!index.has(key)) index.set(key, []);
  index.get(key)?.push(file);
}

/** Finds the file that a list's cell means. It never looks on the server's disk, only among the files sent. */
export class FileFinder {
  private readonly byPathFromList = new Map<string, SentFile[]>();
  private readonly byEnding = new Map<string, SentFile[]>();

  constructor(files: SentFile[], listName: string) {
    const listFolder = `/${posix.dirname(nameKey(listName))}`;
    for (const file of files) {
      const path = nameKey(file.name);
      add(this.byPathFromList, posix.relative(listFolder, `/${path}`), file);
      for (const ending of endingsOf(path)) add(this.byEnding, ending, file);
    }
  }

  /**
   * The cell may hold the path from the list's folder, less of it (`intro.mp3`), or more (`C:\Shows\2024\intro.mp3`).
   * One path has to be the end of the other, so `2024/intro.mp3` never finds `2023/intro.mp3`.
   */
  candidates(typed: string): SentFile[] {
    const path = nameKey(typed);
    const found = this.byPathFromList.get(path) ?? this.byEnding.get(path);
    return (
      found ??
      endingsOf(path)
        .map((ending) => this.byPathFromList.get(ending))
        .find(Boolean) ??
      []
    );
  }

  require(typed: string): SentFile {
    const [file, other] = this.candidates(typed);
    if (!file) {
      const hint = posix.extname(nameKey(typed)) ? '' : ' Give its whole name, with the extension.';
      throw new CellError(`The file "${typed}" was not sent with the list.${hint}`, 'missing_file');
    }
    if (other)
      throw new CellError(`"${typed}" could be "${file.name}" or "${other.name}". Give its folder, or rename one.`);
    if (file.error) throw new CellError(file.error.message, file.error.code);
    return file;
  }
}
