import { readSettings, type Settings, unknownSettings } from '#src/platform/config/settings';

/** The settings for a command that runs Earmark in this process. */
export function localSettings(): Settings {
  for (const name of unknownSettings(process.env))
    console.error(`${name} is not a setting, and is ignored. Is it misspelt?`);
  return readSettings(process.env);
}
