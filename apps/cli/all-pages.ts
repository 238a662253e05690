import type { PageInfo, PageQuery } from '#libs/contracts/fields';

const LARGEST_PAGE = 500;

export async function allPages<Page extends PageInfo, Entry>(
  read: (query: PageQuery) => Promise<Page>,
  entriesOf: (page: Page) => Entry[],
): Promise<Entry[]> {
  const entries: Entry[] = [];
  let cursor: string | undefined;
  do {
    const page = await read({ limit: LARGEST_PAGE, cursor });
    entries.push(...entriesOf(page));
    cursor = page.nextCursor ?? undefined;
  } while (cursor);
  return entries;
}
