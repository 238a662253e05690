export interface PickedFile {
  file: File;
  /** With its folders, by which a list may name it. */
  path: string;
}

const SYSTEM_FILES = /(^|\/)(\.[^/]*|__MACOSX|Thumbs\.db|desktop\.ini)(\/|$)/i;

export function fromInput(files: File[]): PickedFile[] {
  return files.map((file) => ({ file, path: file.webkitRelativePath || file.name }));
}

/** Takes what was dropped, and all that is inside its folders. */
export async function fromDrop({ items }: DataTransfer): Promise<PickedFile[]> {
  // The items can be read only until the first await.
  const found = [...items].map(async (item) => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    return entry?.isDirectory ? walk(entry) : fromInput(file ? [file] : []);
  });
  return (await Promise.all(found)).flat();
}

async function walk(entry: FileSystemEntry): Promise<PickedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [{ file, path: entry.fullPath.slice(1) }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const files: PickedFile[] = [];
  // Chromium hands over a folder a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const inner of entries) files.push(...(await walk(inner)));
  }
}

const byName = new Intl.Collator(undefined, { numeric: true });

/** A file that is picked again replaces the earlier one. They are sorted, as a folder's come in no order. */
export function merge(earlier: PickedFile[], added: PickedFile[]): PickedFile[] {
  const wanted = [...earlier, ...added].filter(({ path }) => !SYSTEM_FILES.test(path));
  return [...new Map(wanted.map((picked) => [picked.path, picked])).values()].sort((one, other) =>
    byName.compare(one.path, other.path),
  );
}

/** The folder that holds all the files, if one does. */
export function folderOf(files: PickedFile[]): string | undefined {
  const [folder] = files[0]?.path.split('/') ?? [];
  return files.every(({ path }) => path.startsWith(`${folder}/`)) ? folder : undefined;
}

export function isArchive({ path }: PickedFile): boolean {
  return /\.zip$/i.test(path);
}

export function isTable({ path }: PickedFile): boolean {
  return /\.[ct]sv$/i.test(path);
}

export function totalSize(files: PickedFile[]): number {
  return files.reduce((sum, { file }) => sum + file.size, 0);
}

export function formOf(
  fields: Record<string, string | undefined>,
  files: [field: string, content: Blob, name: string][],
): FormData {
  const form = new FormData();
  for (const [name, value] of Object.entries(fields)) {
    if (value) form.append(name, value);
  }
  for (const [field, content, name] of files) form.append(field, content, name);
  return form;
}
