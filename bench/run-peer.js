import { execFileSync, execSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const FOLDER = new URL('peers/', import.meta.url);

export async function runPeer(task, input) {
  if (!existsSync(new URL('node_modules', FOLDER)))
    execSync('npm ci --ignore-scripts --loglevel=error', { cwd: FOLDER, stdio: ['ignore', 2, 2] });
  const peer = fork(new URL('peer.js', FOLDER), {
    env: { ORT_DISABLE_TELEMETRY: '1', ...process.env },
    serialization: 'advanced',
    execArgv: ['--max-old-space-size=12000'],
    stdio: ['ignore', 'ignore', 2, 'ipc'],
  });
  let result;
  peer.once('message', (message) => (result = message)).send({ task, input });
  await once(peer, 'close');
  if (!result) throw new Error(`The peer for "${task}" failed.`);
  return result;
}

export function runPythonPeer(script, request) {
  const python = fileURLToPath(new URL('.venv/bin/python', FOLDER));
  const options = { cwd: FOLDER, stdio: ['ignore', 2, 2] };
  if (!existsSync(python)) execFileSync('python3', ['-m', 'venv', '.venv'], options);
  execFileSync(python, ['-m', 'pip', 'install', '--quiet', '-r', 'requirements.txt'], options);
  const env = { ORT_DISABLE_TELEMETRY: '1', HF_HUB_DISABLE_TELEMETRY: '1', ...process.env };
  const input = JSON.stringify(request);
  return JSON.parse(execFileSync(python, [script], { cwd: FOLDER, env, input, stdio: ['pipe', 'pipe', 2] }));
}
