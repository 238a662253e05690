import { ListField, type ColumnMapping } from '../contracts/batches.js';
import { parseCsv, type CsvRow } from '../extract/csv-table.js';

/** Headings that mean each field, best first, as `plain` spells them. */
const HEADINGS: Record<ListField, string> = {
  title: 'title episodetitle documenttitle episodename titel titre titulo titolo name episode タイトル 标题',
  file: 'file filename filepath path audiofile mediafile datei dateiname fichier archivo arquivo audio media document source ファイル 文件',
  url: 'url audiourl mediaurl enclosureurl enclosure downloadurl fileurl episodeurl link address enlace lien',
  transcript: 'transcript transcriptfile captions subtitles transkript',
  collection: 'collection collectionname show showname podcast podcastname series folder sammlung coleccion',
  date: 'date publishedat published pubdate publishdate publisheddate publicationdate datepublished releasedate released datum fecha data 日付 日期',
  language: 'language lang languagecode locale sprache langue idioma lingua 言語 语言',
  description: 'description shownotes notes summary beschreibung descripcion',
};
const EITHER_SOURCE = ['fileorurl', 'fileurl', 'urlorfile', 'location'];
const ROWS_SEARCHED_FOR_HEADER = 20;

export interface ListEntry {
  row: number;
  cells: Partial<Record<ListField, string>>;
  /** It has more cells than the header, which usually means a separator inside a title. */
  overflows: boolean;
}

export interface List {
  columns: string[];
  mapping: ColumnMapping;
  entries: ListEntry[];
}

function plain(heading: string): string {
  return heading
    .normalize('NFKD')
    .replace(/\([^()]*\)|[^\p{L}\p{N}]/gu, '')
    .toLowerCase();
}

function columnCalled(name: string, header: string[]): number {
  const exact = header.indexOf(name);
  return exact >= 0 || !plain(name) ? exact : header.map(plain).indexOf(plain(name));
}

function matchColumns(header: string[], byHand: ColumnMapping): Map<ListField, number> {
  const columns = new Map<ListField, number>();
  for (const field of ListField.options) {
    const column = byHand[field] ? columnCalled(byHand[field], header) : -1;
    if (column >= 0) columns.set(field, column);
  }
  const headings = header.map(plain);
  for (const field of ListField.options.filter((each) => byHand[each] === undefined)) {
    const names = [...HEADINGS[field].split(' '), ...(field === 'file' ? EITHER_SOURCE : [])];
    const found = names.map((name) => headings.indexOf(plain(name)));
    const column = found.find((each) => each >= 0 && ![...columns.values()].includes(each));
    if (column !== undefined) columns.set(field, column);
  }
  return columns;
}

/** The row that names the most fields, or else the first of the widest. A title or a note may stand above it. */
function findHeader(rows: CsvRow[], byHand: ColumnMapping): CsvRow | undefined {
  const scored = rows.slice(0, ROWS_SEARCHED_FOR_HEADER).map((row) => ({
    row,
    fields: matchColumns(row.cells, byHand).size,
    width: row.cells.filter(Boolean).length,
  }));
  return scored.toSorted((a, b) => b.fields - a.fields || b.width - a.width)[0]?.row;
}

/** Takes off the apostrophe that keeps a spreadsheet from running a cell, as in our own file of failed rows. */
function unescapeFormula(cell: string): string {
  return cell.replace(/^'(?=[=+\-@＝＋－＠])/, '');
}

/** Reads a CSV list. Fields that `byHand` leaves open are matched to columns by name. */
export function readList(text: string, byHand: ColumnMapping = {}): List {
  const rows = parseCsv(text);
  const header = findHeader(rows, byHand) ?? { number: 0, cells: [] };
  const columns = [...matchColumns(header.cells, byHand)];
  const isHeaderAgain = ({ cells }: CsvRow): boolean => cells.join() === header.cells.join();
  const entries = rows
    .filter((row) => row.number > header.number && !isHeaderAgain(row))
    .map(({ number, cells }) => ({
      row: number,
      cells: Object.fromEntries(
        columns.map(([field, column]) => [field, unescapeFormula(cells[column] ?? '') || undefined]),
      ),
      overflows: cells.slice(header.cells.length).some(Boolean),
    }));
  const mapping = Object.fromEntries(columns.map(([field, column]) => [field, header.cells[column]]));
  return { columns: header.cells.filter(Boolean), mapping, entries };
}
