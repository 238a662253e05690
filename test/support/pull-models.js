import { execFileSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../../dist/apps/cli/main.js', import.meta.url));

/** Fetches the default models once, into the user's cache, so that no test waits for one or touches the network. */
export default function pullModels() {
  const inherited = Object.entries(process.env).filter(([name]) => !/^EARMARK_(?!MODELS_DIR)/.test(name));
  execFileSync(process.execPath, [CLI, 'models', 'pull'], {
    cwd: tmpdir(),
    env: Object.fromEntries(inherited),
    stdio: ['ignore', 'ignore', 'inherit'],
  });
}
