import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, parse, relative, resolve, sep } from 'node:path';
import type { Upload } from '#libs/batch/sent-files';
import type { PlannedRow } from '#libs/contracts/batches';

const TRANSCRIPT = /\.(?:vtt|srt|json|html?|md|txt)$/;

/** A list may come from someone else, so it cannot have a file sent from outside its own folder, or a hidden one. */
async function isFileWithin(folder: string, path: string): Promise<boolean> {
  const real = await realpath(path).catch(() => undefined);
  if (!real) return false;
  const inside = relative(folder, real);
  if (isAbsolute(inside) || inside.split(sep).some((part) => part.startsWith('.'))) return false;
  return (await stat(real)).isFile();
}

/** A name, and the same without its extension, under which a recording's transcript is looked for. */
function spellingsOf(name: string): string[] {
  const plain = name.normalize().toLowerCase();
  return [plain, parse(plain).name];
}

function isWanted(name: string, spellings: Set<string>): boolean {
  const [whole = '', stem = ''] = spellingsOf(name);
  if (spellings.has(whole)) return true;
  return TRANSCRIPT.test(whole) && spellingsOf(stem).some((spelling) => spellings.has(spelling));
}

/** The files that a list's rows name, with any transcripts under the same base name. Missing ones fail as rows. */
export async function filesBesideList(list: Upload, rows: PlannedRow[]): Promise<Upload[]> {
  const folder = await realpath(dirname(list.path));
  const named = rows.flatMap(({ file, url, transcript }) => [file ?? url, transcript]).filter((cell) => cell !== null);
  const wanted = new Map<string, Set<string>>();
  for (const path of named.map((cell) => resolve(folder, cell.replaceAll('\\', '/')))) {
    const spellings = wanted.get(dirname(path)) ?? new Set<string>();
    for (const spelling of spellingsOf(basename(path))) spellings.add(spelling);
    wanted.set(dirname(path), spellings);
  }

  const files: Upload[] = [];
  for (const [parent, spellings] of wanted) {
    for (const name of await readdir(parent).catch(() => [])) {
      const path = join(parent, name);

      if (
        !isWanted(name, spellings) ||
        path === join(folder, basename(list.path)) ||
        !(await isFileWithin(folder, path))
      )
        continue;
      files.push({ path, name: join(dirname(list.name), relative(folder, path)) });
    }
  }
  return files;
}
