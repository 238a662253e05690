import type { ReactNode } from 'react';
import { SKIP_BACK_SECONDS, SKIP_FORWARD_SECONDS } from '#web/player/player';
import { Remembered } from '#web/state/remembered';
import { Dialog } from '#web/ui/dialog';
import { CheckField } from '#web/ui/fields';

/** Keys that act alone get in the way of dictation, so they can be turned off. */
export const areShortcutsOn = new Remembered('shortcuts', true);

const SHORTCUTS: [action: string, keys: string[]][] = [
  ['Play or pause', ['Space', 'K']],
  [`Back ${SKIP_BACK_SECONDS} seconds`, ['J']],
  [`Forward ${SKIP_FORWARD_SECONDS} seconds`, ['L']],
  ['Slower, faster', ['<', '>']],
  ['Search', ['/']],
  ['Ask', ['A']],
  ['Show this list', ['?']],
];

export function ShortcutsDialog(): ReactNode {
  return (
    <Dialog title="Keyboard shortcuts">
      <dl className="mb-5 divide-y text-sm">
        {SHORTCUTS.map(([action, keys]) => (
          <div key={action} className="flex items-center justify-between py-2">
            <dt>{action}</dt>
            <dd className="flex gap-1">
              {keys.map((key) => (
                <kbd
                  key={key}
                  className="min-w-7 rounded-md border border-b-2 border-edge px-1.5 py-0.5 text-center font-sans"
                >
                  {key}
                </kbd>
              ))}
            </dd>
          </div>
        ))}
      </dl>
      <CheckField
        label="Use these shortcuts"
        defaultChecked={areShortcutsOn.read()}
        onChange={(event) => areShortcutsOn.write(event.target.checked)}
      />
    </Dialog>
  );
}
