import type { ReactNode } from 'react';
import type { Corrections } from '#libs/contracts/ingestion';
import type { Item } from '#libs/contracts/items';
import { call } from '#web/api/client';
import { refresh } from '#web/api/queries';
import { CheckField, TextField } from '#web/ui/fields';
import { type Fields, Form } from '#web/ui/form';
import { toast } from '#web/ui/toasts';
import type { Paragraph } from './paragraphs.js';

function correctionsIn(fields: Fields, { first, segments }: Paragraph): Corrections {
  const [from, to] = [segments[0].speaker, fields.optional('speaker')];
  const speakers = from && to && from !== to && fields.checked('throughout') ? [{ from, to }] : [];
  const speaker = from === to || speakers.length > 0 ? undefined : (to ?? null);
  const changed = fields
    .all('text')
    .flatMap((text, offset) =>
      speaker === undefined && text === segments[offset]?.text ? [] : [{ index: first + offset, text, speaker }],
    );
  return { segments: changed, speakers };
}

export function CorrectionForm({
  item,
  paragraph,
  onClose,
}: {
  item: Item;
  paragraph: Paragraph;
  onClose: () => void;
}): ReactNode {
  const { speaker } = paragraph.segments[0];
  const save = async (fields: Fields): Promise<void> => {
    const body = correctionsIn(fields, paragraph);
    if (body.segments.length + body.speakers.length > 0) {
      await call('PATCH /items/:id/content', { params: { id: item.id }, body });
      await refresh('/items/:id');
      toast('Corrected. Search and answers will follow.');
    }
    onClose();
  };
  return (
    <div className="pb-4" onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <div className="card p-4">
        <Form submitLabel="Save correction" onSubmit={save} onCancel={onClose}>
          <div className="grid gap-2">
            {paragraph.segments.map(({ text }, offset) => (
              <textarea
                key={offset}
                name="text"
                aria-label={`Sentence ${offset + 1}`}
                dir="auto"
                required
                autoFocus={offset === 0}
                defaultValue={text}
                className="control field-sizing-content py-2 font-source text-base"
              />
            ))}
          </div>
          <TextField label="Speaker" name="speaker" maxLength={200} defaultValue={speaker} />
          {speaker && <CheckField name="throughout" label={`Use this name for all that ${speaker} says`} />}
        </Form>
      </div>
    </div>
  );
}
