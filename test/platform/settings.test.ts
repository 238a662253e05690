import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readSettings, unknownSettings } from '#src/platform/config/settings';

test('listens on loopback by default, and takes an empty value as unset', () => {
  expect(readSettings({ PORT: '', HOST: ' ' })).toMatchObject({
    PORT: 3000,
    HOST: '127.0.0.1',
    EARMARK_ALLOW_PRIVATE_URLS: false,
  });
});

test('names every mistake at once, without repeating a value that could be a secret', () => {
  const read = () =>
    readSettings({
      PORT: 'eighty',
      DATABASE_URL: 'mysql://ada:hunter2@db',
      EARMARK_EMBEDDER: 'cloud',
      EARMARK_ALLOW_PRIVATE_URLS: 'maybe',
    });
  expect(read).toThrow('PORT must be a whole number from 0 to 65535');
  expect(read).toThrow('DATABASE_URL must be an address that starts with postgres://');
  expect(read).toThrow('EARMARK_EMBEDDER must be one of local, openai');
  expect(read).toThrow('EARMARK_ALLOW_PRIVATE_URLS must be true or false');
  expect(read).not.toThrow('hunter2');
});

test('notices a misspelt setting', () => {
  expect(unknownSettings({ EARMARK_DATADIR: 'x', EARMARK_DATA_DIR: 'x', HOME: 'x' })).toEqual(['EARMARK_DATADIR']);
});

test('the settings page is the one that the schema gives', () => {
  expect(readFileSync('docs/settings.md', 'utf8')).toBe(
    execFileSync(process.execPath, ['scripts/settings-page.js'], { encoding: 'utf8' }),
  );
});
