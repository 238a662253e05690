import { Dialog as Base } from '@base-ui/react/dialog';
import { X } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { Store, useStore } from '#web/state/store';
import { Button, IconButton } from './button.js';
import { Form, type FormProps } from './form.js';

const shown = new Store<{ key: number; dialog?: ReactNode }>({ key: 0 });

/** Dialogs live at the root, so one stays open when the menu or the row that opened it goes. */
export function showDialog(dialog: ReactNode): void {
  shown.set({ key: shown.state.key + 1, dialog });
}

export function closeDialog(): void {
  if (shown.state.dialog) showDialog(undefined);
}

export function DialogHost(): ReactNode {
  const { key, dialog } = useStore(shown, (state) => state);
  return <Fragment key={key}>{dialog}</Fragment>;
}

interface DialogProps {
  title: string;
  description?: string;
  children?: ReactNode;
}

/** A held dialog does not close at a stray click beside it. */
export function Dialog({ title, description, isHeld, children }: DialogProps & { isHeld?: boolean }): ReactNode {
  return (
    <Base.Root open disablePointerDismissal={isHeld} onOpenChange={closeDialog}>
      <Base.Portal>
        <Base.Backdrop className="fixed inset-0 bg-[rgb(5_16_14/0.55)] transition starting:opacity-0" />
        <Base.Viewport className="fixed inset-0 flex items-end justify-center sm:items-center sm:p-6">
          <Base.Popup className="relative max-h-[92dvh] w-full overflow-y-auto rounded-t-2xl border bg-surface p-6 shadow-raised outline-none transition sm:max-w-lg sm:rounded-2xl starting:translate-y-3 starting:opacity-0">
            <Base.Title className="pr-8 text-xl">{title}</Base.Title>
            {description && <Base.Description className="mt-1.5 text-sm text-muted">{description}</Base.Description>}
            <div className="mt-5">{children}</div>
            <Base.Close render={<IconButton small icon={X} label="Close" className="absolute top-5 right-4" />} />
          </Base.Popup>
        </Base.Viewport>
      </Base.Portal>
    </Base.Root>
  );
}

/** Closes once `onSubmit` succeeds, unless that has put another dialog in its place. */
export function FormDialog({ title, description, onSubmit, ...form }: DialogProps & FormProps): ReactNode {
  const submit: FormProps['onSubmit'] = async (fields) => {
    const { key } = shown.state;
    await onSubmit(fields);
    if (shown.state.key === key) closeDialog();
  };
  return (
    <Dialog isHeld title={title} description={description}>
      <Form {...form} onSubmit={submit} onCancel={closeDialog} />
    </Dialog>
  );
}

/** For a secret that the server will not give again. */
export function ShownOnceDialog({ children, ...dialog }: DialogProps): ReactNode {
  return (
    <Dialog isHeld {...dialog}>
      <div className="grid grid-cols-1 gap-4">
        {children}
        <Button tone="primary" className="justify-self-end" onClick={closeDialog}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}
