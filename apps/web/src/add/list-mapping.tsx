import type { ReactNode } from 'react';
import type { BatchPreview, ListField, PlannedRow } from '#libs/contracts/batches';
import { count } from '#web/format/amounts';
import { date } from '#web/format/time';
import { SelectField } from '#web/ui/fields';
import { LeftOut } from '#web/ui/left-out';
import { Notice } from '#web/ui/notice';
import { Table } from '#web/ui/rows';
import { isTable, type PickedFile } from './picked-files.js';
import type { ListChoices } from './use-batch-preview.js';

const FIELD_LABELS: Record<ListField, string> = {
  title: 'Title',
  file: 'File',
  url: 'Address',
  transcript: 'Transcript',
  collection: 'Collection name',
  date: 'Date',
  language: 'Language code',
  description: 'Description',
};
const DATE_ORDERS = [
  ['', 'Order not known'],
  ['day-first', 'Day first'],
  ['month-first', 'Month first'],
] as const;
const ROWS_SHOWN = 6;

interface ListMappingProps {
  plan: BatchPreview;
  files: PickedFile[];
  choices: ListChoices;
  onChange: (choices: ListChoices) => void;
}

export function ListMapping({ plan, files, choices, onChange }: ListMappingProps): ReactNode {
  const { list, problem, rows, total, failed, skipped } = plan;
  const tables = [...new Set([...files.filter(isTable).map(({ path }) => path), ...(list ? [list.file] : [])])];
  const mapping = { ...list?.mapping, ...choices.mapping };
  // The rows with a mistake are the ones to look at.
  const shown = rows
    .toSorted((one, other) => Number(other.error !== null) - Number(one.error !== null))
    .slice(0, ROWS_SHOWN);

  return (
    <section className="grid grid-cols-1 gap-4">
      <div>
        <h2 className="text-lg">{list ? 'Match the columns' : 'What will be added'}</h2>
        {list && (
          <p className="text-sm text-muted">Each row of the list becomes an item. Say which column holds what.</p>
        )}
      </div>
      <div className="grid grid-cols-2 gap-3 empty:hidden sm:grid-cols-4">
        {tables.length > 0 && (
          <SelectField
            label="List"
            choices={[...tables.map((path) => [path, path] as const), ['none', 'None: add tables as documents']]}
            value={choices.list ?? list?.file ?? 'none'}
            onChange={(event) => onChange({ list: event.target.value })}
          />
        )}
        {list &&
          (Object.keys(FIELD_LABELS) as ListField[]).map((field) => (
            <SelectField
              key={field}
              label={FIELD_LABELS[field]}
              choices={[['', 'No column'], ...list.columns.filter(Boolean).map((column) => [column, column] as const)]}
              value={mapping[field] ?? ''}
              onChange={(event) =>
                onChange({ ...choices, mapping: { ...mapping, [field]: event.target.value || null } })
              }
            />
          ))}
        {list && mapping.date && (
          <SelectField
            label="Dates like 01/02"
            choices={DATE_ORDERS}
            value={choices.dateOrder ?? ''}
            onChange={(event) => onChange({ ...choices, dateOrder: event.target.value })}
          />
        )}
      </div>
      {problem && <Notice tone="error">{problem}</Notice>}
      {shown.length > 0 && (
        <Table label="Preview" columns={['Row', 'Title', 'File or address', 'Collection', 'Date']}>
          {shown.map((row) => (
            <PreviewRow key={row.row} row={row} />
          ))}
        </Table>
      )}
      {total > shown.length && (
        <p className="-mt-2 text-[0.8125rem] text-muted">and {count(total - shown.length, 'more row')}</p>
      )}
      {failed > 0 && (
        <Notice tone="warning">{count(failed, 'row')} cannot be added as written. The rest will go through.</Notice>
      )}
      {!problem && <LeftOut what="file" entries={skipped.map(({ file, reason }) => [file, reason])} />}
    </section>
  );
}

function PreviewRow({ row }: { row: PlannedRow }): ReactNode {
  return (
    <tr className="align-top">
      <td className="text-muted tabular-nums">{row.row}</td>
      <td className="min-w-48">
        <span className="font-medium">{row.title}</span>
        {row.error && <span className="block text-danger">{row.error.message}</span>}
      </td>
      <td className="min-w-40 wrap-anywhere">{row.file ?? row.url}</td>
      <td>{row.collection}</td>
      <td className="whitespace-nowrap">{row.date && !row.error ? date(row.date) : row.date}</td>
    </tr>
  );
}
