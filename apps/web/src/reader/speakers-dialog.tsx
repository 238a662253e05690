import { Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Item, Speaker } from '#libs/contracts/items';
import { clock } from '#libs/contracts/place';
import { call } from '#web/api/client';
import { refresh, useApi } from '#web/api/queries';
import { player } from '#web/player/player';
import { Button, IconButton } from '#web/ui/button';
import { closeDialog, Dialog, FormDialog, showDialog } from '#web/ui/dialog';
import { TextField } from '#web/ui/fields';
import { type Fields, Form } from '#web/ui/form';
import { Loaded } from '#web/ui/states';
import { toast } from '#web/ui/toasts';

export function SpeakersDialog({ item }: { item: Item }): ReactNode {
  const query = useApi('GET /items/:id/speakers', { params: { id: item.id } }, { staleTime: 0 });
  if (query.data?.speakers.length === 0) return <FindSpeakersDialog item={item} />;
  return (
    <Dialog isHeld title="Speakers" description="Give two speakers the same name to merge them.">
      <Loaded query={query} rows={3}>
        {({ speakers }) => <NamesForm item={item} speakers={speakers} />}
      </Loaded>
    </Dialog>
  );
}

function NamesForm({ item, speakers }: { item: Item; speakers: Speaker[] }): ReactNode {
  const save = async (fields: Fields): Promise<void> => {
    const names = fields.all('name');
    const renamed = speakers
      .map(({ name }, index) => ({ from: name, to: names[index]?.trim() || name }))
      .filter(({ from, to }) => from !== to);
    if (renamed.length > 0) {
      await call('PATCH /items/:id/content', { params: { id: item.id }, body: { segments: [], speakers: renamed } });
      await refresh('/items/:id');
      toast('Saved. Search and answers will follow.');
    }
    closeDialog();
  };
  return (
    <Form submitLabel="Save names" onSubmit={save} onCancel={closeDialog}>
      {speakers.map((speaker) => (
        <NameField key={speaker.name} item={item} speaker={speaker} />
      ))}
      {item.hasAudio && (
        <Button small className="justify-self-start" onClick={() => showDialog(<FindSpeakersDialog item={item} />)}>
          Tell the voices apart again
        </Button>
      )}
    </Form>
  );
}

function NameField({ item, speaker }: { item: Item; speaker: Speaker }): ReactNode {
  const { seconds, sample, suggestion } = speaker;
  const [name, setName] = useState(speaker.name);
  return (
    <div className="grid grid-cols-1 gap-1.5">
      <TextField
        label={seconds ? `${speaker.name}, who speaks for ${clock(seconds)}` : speaker.name}
        name="name"
        dir="auto"
        maxLength={200}
        value={name}
        onChange={({ target }) => setName(target.value)}
      />
      <div className="flex items-center gap-1.5 text-[0.8125rem] text-muted">
        {item.hasAudio && sample.start !== undefined && (
          <IconButton
            small
            icon={Play}
            label={`Listen to ${speaker.name}`}
            onClick={() => player.play(item, sample.start)}
          />
        )}
        <q dir="auto" className="line-clamp-2 min-w-0">
          {sample.text}
        </q>
      </div>
      {suggestion && suggestion.name !== name && (
        <div className="flex items-center justify-between gap-3 text-[0.8125rem]">
          <p className="min-w-0 wrap-anywhere">
            Sounds like <bdi className="font-semibold">{suggestion.name}</bdi> in “<bdi>{suggestion.title}</bdi>”.
          </p>
          <Button small onClick={() => setName(suggestion.name)}>
            Use this name
          </Button>
        </div>
      )}
    </div>
  );
}

function FindSpeakersDialog({ item }: { item: Item }): ReactNode {
  const find = async (fields: Fields): Promise<void> => {
    const count = fields.optional('count');
    const body = { speakerCount: count === undefined ? undefined : Number(count) };
    await call('POST /items/:id/speakers', { params: { id: item.id }, body });
    await refresh('/items');
  };
  return (
    <FormDialog
      title="Tell the voices apart"
      description="The words stay as they are. Each sentence gets its speaker afresh, and a name stays if it still fits one voice."
      submitLabel="Find speakers"
      onSubmit={find}
    >
      <TextField
        label="How many people speak?"
        hint="Leave it empty to have them counted."
        name="count"
        type="number"
        min={1}
        max={20}
      />
    </FormDialog>
  );
}
