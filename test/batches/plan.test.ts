import iconv from 'iconv-lite';
import { parseDate } from '#libs/batch/dates';
import { toFailuresCsv } from '#libs/batch/failures-csv';
import { parseLanguage } from '#libs/batch/languages';
import { planBatch } from '#libs/batch/plan';
import { readOpening } from '#libs/batch/sent-files';
import type { BatchRequest } from '#libs/contracts/batches';
import { useReader, zipOf, type Content } from '../support/documents';

const { save } = useReader();
const VTT = 'WEBVTT\n\n00:00.000 --> 00:01.000\nHello.';

function plan(files: Record<string, Content>, request: BatchRequest = {}) {
  return planBatch(
    Object.entries(files).map(([name, content]) => ({ name, path: save(content) })),
    request,
    2 ** 20,
  );
}

describe('files and archives', () => {
  it('pairs a recording with its best transcript, but not with its show notes', async () => {
    const { rows, skipped } = await plan({
      'One.mp3': '',
      'one.srt': VTT,
      'one.en.vtt': VTT,
      'two.m4a': '',
      'two.txt': 'Links from the show.',
    });
    expect(rows.map(({ file, transcript }) => [file, transcript])).toEqual([
      ['One.mp3', 'one.en.vtt'],
      ['two.m4a', null],
      ['two.txt', null],
    ]);
    expect(skipped).toEqual([{ file: 'one.srt', reason: 'Its recording has another transcript.' }]);
  });

  it('opens a ZIP under any name, in natural order and without clutter, but leaves a book whole', async () => {
    const names = ['s/10.txt', 's/2.txt', '__MACOSX/s/._2.txt', 's/.DS_Store', 's/Thumbs.db', 's/~$plan.docx'];
    const archive = await zipOf(Object.fromEntries(names.map((name) => [name, 'Hello'])));
    const book = await zipOf({ 'META-INF/container.xml': '<container/>' });
    expect((await plan({ export: archive, 'book.zip': book })).rows.map(({ file }) => file)).toEqual([
      's/2.txt',
      's/10.txt',
      'book.zip',
    ]);
  });

  /** yazl writes only clean UTF-8 names, so the name and its flag are overwritten afterwards. */
  async function zipNamed(name: Buffer): Promise<Buffer> {
    const placeholder = 'x'.repeat(name.length);
    const zip = await zipOf({ [placeholder]: 'Hello' });
    name.copy(zip, zip.lastIndexOf(placeholder));
    zip.writeUInt16LE(0, zip.lastIndexOf('PK\x01\x02') + 8);
    return zip;
  }

  it.each([
    ['cp850', 'Größe café.txt'],
    ['cp866', 'Старые карты.txt'],
    ['shift_jis', '東京の朝のニュース.txt'],
    ['utf-8', '한글 Größe.txt'.normalize('NFD')],
    ['ascii', '../../outside.txt'],
  ])('reads an unmarked %s name', async (encoding, name) => {
    const { rows } = await plan({ 'a.zip': await zipNamed(iconv.encode(name, encoding)) });
    expect(rows).toMatchObject([{ file: name.normalize(), error: null }]);
  });

  it.each([
    ['a password', 8, 0x801, 'password_protected'],
    ['another packing method', 10, 14, 'unsupported_format'],
    ['a file over the limit', 24, 2 ** 21, 'too_large'],
    ['expansion past the limit', 24, 2 ** 31, 'too_large'],
    ['a broken directory', 0, 0, 'corrupt_file'],
  ])('fails only the row of an archive with %s', async (_quirk, offset, value, code) => {
    const zip = await zipOf({ 'a.txt': 'Hello' });
    zip.writeUIntLE(value, zip.lastIndexOf('PK\x01\x02') + offset, offset === 24 ? 4 : 2);
    expect((await plan({ 'a.zip': zip, 'b.txt': 'Hello' })).rows).toMatchObject([{ error: { code } }, { error: null }]);
  });

  it.each([
    ['size', 24],
    ['checksum', 16],
  ])('stops unpacking a file that lies about its %s', async (_what, offset) => {
    const zip = await zipOf({ 'a.txt': 'Hello'.repeat(1000) });
    zip.writeUInt32LE(5, zip.lastIndexOf('PK\x01\x02') + offset);
    const [row] = (await plan({ 'a.zip': zip })).rows;
    await expect(readOpening(row.sources.file, Infinity)).rejects.toMatchObject({ code: 'corrupt_file' });
  });
});

describe('lists', () => {
  const FILES = { 'a.txt': 'Hello' };
  const CLEAN =
    'title,file,url,date,language\n"Café, déjà vu",a.txt,,2024-03-14,fr\nTides,,https://show.example/1.mp3,,\n';
  const ROWS = [
    { title: 'Café, déjà vu', file: 'a.txt', url: null, date: '2024-03-14', language: 'fr', error: null },
    { title: 'Tides', file: null, url: 'https://show.example/1.mp3', date: null, error: null },
  ];

  it.each<[string, Content]>([
    ['clean', CLEAN],
    ['UTF-16 and CRLF', iconv.encode(CLEAN.replaceAll('\n', '\r\n'), 'utf-16')],
    ['Windows-1252', iconv.encode(CLEAN, 'windows-1252')],
    ['a title above the header', `Spring episodes,,,,\nExported by Ana\n\n${CLEAN},,,,\n`],
    [
      'other headings and semicolons',
      'Sprache; Episode Title ;File or URL;Pub_Date\nFrench;Café, déjà vu;C:\\Shows\\A.TXT;14.3.2024\n;Tides;https://show.example/1.mp3',
    ],
  ])('gives the same rows: %s', async (_quirk, list) => {
    expect(await plan({ 'list.csv': list, ...FILES })).toMatchObject({ problem: null, rows: ROWS, skipped: [] });
  });

  it.each([
    ['25/02/2022 10:30', '2020-02-01'],
    ['2/25/22', '2020-01-02'],
    ['03/03/2022', /ambiguous/],
    ['25/02/2022\na.txt,02/25/2022', /ambiguous/],
  ])('takes the order of day and month from the rest of the column only if that settles it: %j', async (rest, read) => {
    const [row] = (await plan({ 'list.csv': `file,date\na.txt,01/02/2020\na.txt,${rest}`, ...FILES })).rows;
    expect(row?.error?.message ?? row?.date).toMatch(read);
  });

  it('asks for the extension that a file manager hid', async () => {
    const { rows } = await plan({ 'list.csv': 'title,file,date\nTides,a,', ...FILES });
    expect(rows[0]?.error?.message).toMatch(/"a" was not sent.*with the extension/);
  });

  it('checks each row alone, and names all of its mistakes', async () => {
    const list =
      'title,file,date\nGood,a.txt,\n\nLost,b.txt,01/02/2024\nBare,,\nLocal,file:///a.mp3,\nSalt, pepper,a.txt,2024-01-01';
    const { rows, skipped } = await plan({ 'list.csv': list, ...FILES, 'c.txt': '' });
    expect(rows.map(({ row, error }) => [row, error?.message])).toEqual([
      [2, undefined],
      [4, expect.stringMatching(/"b.txt" was not sent.*"01\/02\/2024" is ambiguous/)],
      [5, expect.stringMatching(/neither a file nor a URL/)],
      [6, expect.stringMatching(/not a web address/)],
      [7, expect.stringMatching(/more cells than the header/)],
    ]);
    expect(skipped).toEqual([{ file: 'c.txt', reason: 'The list does not name it.' }]);
  });

  it("finds files from the list's folder, and does not choose between two of one name", async () => {
    const list = 'file\n2024/intro.txt\nintro.txt\n2022/intro.txt';
    const zip = await zipOf({ 'show/list.csv': list, 'show/2023/intro.txt': 'a', 'show/2024/intro.txt': 'b' });
    expect((await plan({ 'show.zip': zip })).rows).toMatchObject([
      { file: 'show/2024/intro.txt', error: null },
      { error: { message: expect.stringMatching(/could be/) } },
      { error: { code: 'missing_file' } },
    ]);
  });

  it('shows the columns of a list that it cannot match, and takes a mapping', async () => {
    const files = { 'list.csv': 'What,Where,Notes\nTides,https://show.example/1.mp3,private' };
    expect(await plan(files)).toMatchObject({
      list: { columns: ['What', 'Where', 'Notes'] },
      problem: expect.stringMatching(/no column for files/),
    });
    expect((await plan(files, { mapping: { url: 'Were' } })).problem).toMatch(/no column "Were"/);
    const mapped = await plan(files, { mapping: { title: 'what', url: 'Where', description: null } });
    expect(mapped.rows).toMatchObject([{ title: 'Tides', url: 'https://show.example/1.mp3', description: null }]);
  });

  it('takes a table of data for a document, though it has a column of addresses', async () => {
    const { list, rows } = await plan({
      'ports.csv': 'name,boats,depth,url\nOban,12,4,https://oban.example',
      ...FILES,
    });
    expect([list, rows.map(({ file }) => file)]).toEqual([null, ['ports.csv', 'a.txt']]);
  });

  it('writes failed rows that a spreadsheet will not run, and that can be sent again', async () => {
    const { rows } = await plan({ 'list.csv': 'title,file\n=SUM(A1:A9),a.txt\n@cmd;+1,a.txt' });
    const csv = toFailuresCsv(rows);
    expect(csv).toContain(`"'=SUM(A1:A9)"`);
    expect(csv).toContain(`"'@cmd;+1"`);
    expect((await plan({ 'failed.csv': csv, ...FILES })).rows).toMatchObject([
      { title: '=SUM(A1:A9)', error: null },
      { title: '@cmd;+1', error: null },
    ]);
  });
});

describe('cells', () => {
  it.each([
    '2024-03-14',
    '2024/3/14',
    '20240314',
    '14/03/2024',
    '3/14/24',
    '14.03.24',
    '14 March 2024',
    'Mar 14th, 2024',
    '14-Mar-24',
    '14. März 2024',
    '14 de marzo de 2024',
    '2024年3月14日',
    '3/14/2024 12:00:00 AM',
  ])('reads the date %s', (typed) => {
    expect(parseDate(typed)).toBe('2024-03-14');
  });

  it.each(['Thu, 14 Mar 2024 09:30:00 GMT', '2024-03-14T10:30:00.000+01:00', '14 March 2024 at 4:30 am EST'])(
    'reads the time %s',
    (typed) => {
      expect(parseDate(typed)).toBe('2024-03-14T09:30:00.000Z');
    },
  );

  it('knows the time zones that feeds use', () => {
    expect(parseDate('Thu, 14 Mar 2024 09:00:00 BST')).toBe('2024-03-14T08:00:00.000Z');
  });

  it('reads an ambiguous date only when told the order', () => {
    expect(() => parseDate('01/02/2024')).toThrow(/ambiguous/);
    expect([parseDate('01/02/2024', 'day-first'), parseDate('01/02/2024', 'month-first')]).toEqual([
      '2024-02-01',
      '2024-01-02',
    ]);
  });

  it.each(['2023-02-29', '13/13/2024', 'March 2024', '2024-03-14 25:00', 'soon'])('refuses the date %s', (typed) => {
    expect(() => parseDate(typed)).toThrow(/is not a date/);
  });

  it('reads languages by code or by name', () => {
    expect(['DE', 'de_AT', 'deu', 'German', 'deutsch', 'Allemand'].map(parseLanguage)).toEqual(Array(6).fill('de'));
    expect(() => parseLanguage('xx')).toThrow(/not a language/);
  });
});
