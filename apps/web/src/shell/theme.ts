import { Remembered } from '#web/state/remembered';
import { Store } from '#web/state/store';

export const THEMES = [
  ['system', 'Same as the device'],
  ['light', 'Light'],
  ['dark', 'Dark'],
] as const;

const remembered = new Remembered('theme', 'system');
export const theme = new Store(remembered.read());

export function applyTheme(): void {
  document.documentElement.dataset.theme = theme.state;
}

export function chooseTheme(name: string): void {
  remembered.write(name);
  theme.set(name);
  applyTheme();
}
