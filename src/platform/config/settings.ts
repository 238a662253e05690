import { z } from 'zod';
import { StartupError } from '../startup-error.js';
import { accountSettings } from './account-settings.js';
import { modelSettings } from './model-settings.js';
import { scaleSettings } from './scale-settings.js';
import { serverSettings } from './server-settings.js';

export const SETTING_GROUPS = {
  Server: serverSettings,
  Accounts: accountSettings,
  Models: modelSettings,
  Scaling: scaleSettings,
};

const SettingsSchema = z.object({ ...serverSettings, ...accountSettings, ...modelSettings, ...scaleSettings });

export type Settings = z.infer<typeof SettingsSchema>;
/** The injection token, which shares the type's name: `@Inject(Settings) settings: Settings`. */
export const Settings = Symbol('Settings');

/** Reports every mistake at once. Values are left out of the messages, since some are secrets. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const given = Object.entries(environment)
    .map(([name, value]) => [name, value?.trim()])
    .filter(([, value]) => value);
  const result = SettingsSchema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  const mistakes = result.error.issues.map(({ path, message }) => `  ${path.join('.')} ${message}`);
  throw new StartupError(['Some settings need correcting:', ...new Set(mistakes)].join('\n'));
}

/** Names that look like settings but are not, which most often means a typo. */
export function unknownSettings(environment: NodeJS.ProcessEnv): string[] {
  return Object.keys(environment).filter(
    (name) => name.startsWith('EARMARK_') && name !== 'EARMARK_URL' && !(name in SettingsSchema.shape),
  );
}
