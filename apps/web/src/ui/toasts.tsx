import { Toast } from '@base-ui/react/toast';
import { Check, CircleAlert, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from './button.js';

const manager = Toast.createToastManager();

export function toast(message: string, type: 'done' | 'error' = 'done'): void {
  manager.add({ title: message, type, timeout: type === 'error' ? 10_000 : 4000 });
}

export function Toasts(): ReactNode {
  return (
    <Toast.Provider toastManager={manager}>
      <Toast.Portal>
        <Toast.Viewport className="fixed right-4 bottom-[calc(var(--bottom-bars)+1rem)] z-10 grid w-[min(24rem,100vw-2rem)] gap-2">
          <ToastList />
        </Toast.Viewport>
      </Toast.Portal>
    </Toast.Provider>
  );
}

function ToastList(): ReactNode {
  return Toast.useToastManager().toasts.map((shown) => (
    <Toast.Root
      key={shown.id}
      toast={shown}
      className="chrome flex items-center gap-3 rounded-xl border py-2 pr-2 pl-4 shadow-raised transition data-ending-style:opacity-0 data-limited:hidden data-starting-style:translate-y-2"
    >
      {shown.type === 'error' ? <CircleAlert className="text-danger" /> : <Check className="text-ear" />}
      <Toast.Title render={<p />} className="min-w-0 grow text-sm" />
      <IconButton small icon={X} label="Dismiss" onClick={() => manager.close(shown.id)} />
    </Toast.Root>
  ));
}
