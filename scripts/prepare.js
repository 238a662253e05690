// Brings a checkout up to date: dependencies and compiled code. Each step is skipped when its inputs are unchanged.
// It runs before anything is installed, so it uses Node's own modules only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function run(command, args) {
  // Progress goes to standard error, which keeps the output of `npm start` and the CLI clean.
  const { status } = spawnSync(command, args, {
    stdio: ['ignore', 2, 2],
    shell: command === 'npm' && process.platform === 'win32',
  });
  if (status !== 0) process.exit(status ?? 1);
}

function filesUnder(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => (name === 'node_modules' ? [] : filesUnder(join(path, name))));
}

function step({ label, inputs, stamp, action }) {
  const hash = createHash('sha256');
  for (const file of inputs) hash.update(file).update(readFileSync(file));
  const fingerprint = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;
  console.error(`${label}…`);
  action();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, fingerprint);
}

function dependenciesMatchLock() {
  const installed = 'node_modules/.package-lock.json';
  if (!existsSync(installed)) return false;
  const have = JSON.parse(readFileSync(installed, 'utf8')).packages;
  const want = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;
  return Object.entries(want).every(
    ([path, { version, optional }]) => !path || optional || have[path]?.version === version,
  );
}

if (!dependenciesMatchLock()) {
  console.error('Installing dependencies…');
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--loglevel=error']);
}

const isWeb = (file) => file.startsWith(join('apps', 'web'));
const sources = ['apps', 'src', 'libs', 'migrations'].flatMap(filesUnder);

step({
  label: 'Building the server',
  inputs: ['tsconfig.json', ...sources.filter((file) => !isWeb(file))],
  stamp: 'dist/.server-stamp',
  action() {
    for (const folder of ['apps', 'src', 'libs', 'migrations'])
      rmSync(join('dist', folder), { recursive: true, force: true });
    run(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck']);
    chmodSync('dist/apps/cli/main.js', 0o755);
  },
});

// For work on the server alone: the API, the command line and `npm test` need no web app.
if (!process.env.SKIP_WEB_BUILD) {
  step({
    label: 'Building the web app',
    inputs: ['package-lock.json', ...sources.filter(isWeb), ...filesUnder(join('libs', 'contracts'))],
    stamp: 'dist/.web-stamp',
    action() {
      // Vite takes NODE_ENV from outside, and with any other value would ship React's development build.
      process.env.NODE_ENV = 'production';
      run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', 'apps/web', '--logLevel=warn']);
    },
  });
}
