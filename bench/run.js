// Measures Earmark and its peers in one run. docs/benchmarks.md gives the method.
import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { answers } from './suites/answers.js';
import { audio } from './suites/audio.js';
import { items } from './suites/items.js';
import { length } from './suites/length.js';
import { load } from './suites/load.js';
import { pdf } from './suites/pdf.js';
import { search } from './suites/search.js';
import { text } from './suites/text.js';

const SUITES = { audio, text, items, search, answers, load, length, pdf };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { passages: { type: 'string', default: '100000' }, server: { type: 'string' } },
});
const [folder, ...chosen] = positionals;
if (!folder || !existsSync(folder) || chosen.some((name) => !(name in SUITES))) {
  console.error(`Usage: npm run bench -- FOLDER [${Object.keys(SUITES).join(' ')}] [--passages 100000] [--server URL]`);
  console.error('FOLDER holds recordings, and texts as .md or .txt files.');
  process.exit(2);
}

console.log(`${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}`);
for (const name of chosen.length > 0 ? chosen : Object.keys(SUITES)) {
  console.log(`\n${name}`);
  await SUITES[name](folder, { passages: Number(values.passages), server: values.server });
}
