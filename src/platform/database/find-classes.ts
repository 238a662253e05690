import { readdir } from 'node:fs/promises';

type Class = new () => object;

/** The classes exported by files under `folder`. TypeORM's own globs misread an install path that has brackets in it. */
export async function findClasses(folder: URL, suffix: string): Promise<Class[]> {
  const files = (await readdir(folder, { recursive: true })).filter((file) => file.endsWith(suffix));
  const modules = await Promise.all(
    files.map((file) => import(new URL(file, folder).href) as Promise<Record<string, unknown>>),
  );
  return modules.flatMap((exports) =>
    Object.values(exports).filter((value): value is Class => typeof value === 'function'),
  );
}
