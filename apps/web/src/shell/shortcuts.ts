import { createElement, useEffect } from 'react';
import { useNavigate } from 'react-router';
import { player, SKIP_BACK_SECONDS, SKIP_FORWARD_SECONDS } from '#web/player/player';
import { showDialog } from '#web/ui/dialog';
import { areShortcutsOn, ShortcutsDialog } from './shortcuts-dialog.js';

const TAKES_LETTERS = 'input:not([type=range], [type=checkbox]), textarea, select, [role=menu], [role=dialog]';
const TAKES_SPACE = 'button, summary, input[type=checkbox]';

export function useShortcuts(): void {
  const navigate = useNavigate();

  useEffect(() => {
    const actions: Record<string, () => void> = {
      '/': () =>
        location.pathname === '/search'
          ? document.querySelector<HTMLElement>('input[type=search]')?.focus()
          : void navigate('/search'),
      a: () => void navigate('/ask'),
      '?': () => showDialog(createElement(ShortcutsDialog)),
    };
    const playerActions: Record<string, () => void> = {
      ' ': () => player.toggle(),
      k: () => player.toggle(),
      j: () => player.skip(-SKIP_BACK_SECONDS),
      l: () => player.skip(SKIP_FORWARD_SECONDS),
      '<': () => player.stepSpeed(-1),
      '>': () => player.stepSpeed(1),
    };
    const onKeyDown = (event: KeyboardEvent): void => {
      const action = actions[event.key] ?? (player.store.state.item && playerActions[event.key]);
      if (!action || isMeantOtherwise(event) || !areShortcutsOn.read()) return;
      event.preventDefault();
      action();
    };
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, [navigate]);
}

function isMeantOtherwise({ key, target, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
  if (ctrlKey || metaKey || altKey) return true;
  return (
    target instanceof Element &&
    target.closest(key === ' ' ? `${TAKES_LETTERS}, ${TAKES_SPACE}` : TAKES_LETTERS) !== null
  );
}
