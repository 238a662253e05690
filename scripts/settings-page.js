// Prints docs/settings.md from the schema that checks the settings. `npm run docs:settings` saves it.
import { format } from 'prettier';
import { SETTING_GROUPS } from '#src/platform/config/settings';

const INTRODUCTION = `# Settings

Settings are environment variables, or lines in a \`.env\` file in the folder that Earmark is started from. All are checked
at start, and an empty one counts as unset.`;

function row([name, schema]) {
  // These folders' defaults depend on the machine, and their descriptions say how.
  const value = ['EARMARK_DATA_DIR', 'EARMARK_MODELS_DIR'].includes(name) ? '' : String(schema.parse(undefined) ?? '');
  return `| \`${name}\` | ${value && `\`${value}\``} | ${schema.description} |`;
}

const sections = Object.entries(SETTING_GROUPS).map(([title, settings]) =>
  [
    `## ${title}`,
    '',
    '| Setting | Default | Meaning |',
    '| --- | --- | --- |',
    ...Object.entries(settings).map(row),
  ].join('\n'),
);
process.stdout.write(await format([INTRODUCTION, ...sections].join('\n\n'), { parser: 'markdown' }));
