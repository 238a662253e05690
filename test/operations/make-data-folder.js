// Has a built checkout of a release write a small library, and packs its data folder into fixtures/:
//
//     node test/operations/make-data-folder.js CHECKOUT
//
// Unlike a backup, the folder holds the database's own files. Never remake an earlier release's.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, constants } from 'node:zlib';

const captions = (turns) =>
  turns.reduce((vtt, [speaker, text], minute) => {
    const at = `00:${String(minute).padStart(2, '0')}`;
    return `${vtt}\n${at}:00.000 --> ${at}:50.000\n<v ${speaker}>${text}\n`;
  }, 'WEBVTT\n');

const FILES = {
  'Hives.txt': `Open the hive on a warm afternoon and lift out each frame slowly. A strong colony covers eight frames by
May, and the queen lays in the middle ones. When the workers have sealed the cells with wax, the honey is ripe.`,
  'Swarms.txt': `A crowded colony raises a new queen, and the old queen leaves the hive with half of the workers. The swarm
hangs in a tree for a day. Give the colony more frames in May, and the workers will make honey instead.`,
  'Loaves.txt': `Knead the dough for ten minutes and let it rise beside the oven until it has doubled. Slash the top with a
sharp blade, and leave it in until the crust is dark and the underside sounds hollow.`,
  'Fahrrad.txt': `Wenn der Reifen platt ist, baut man zuerst das Rad aus und zieht den Schlauch heraus. Das Loch findet
man in einem Eimer Wasser. Danach wird die Stelle angeraut, der Flicken aufgeklebt und der Reifen wieder aufgepumpt.`,
  'Steuern.txt': `Die Steuererklärung muss bis Ende Juli beim Finanzamt sein. Wer sie zu spät abgibt, zahlt für jeden
Monat einen Zuschlag. Belege muss man nicht mitschicken, aber einige Jahre lang aufbewahren.`,
  'Crossing.vtt': captions([
    [
      'Ada',
      'Welcome back. My guest has taken the island ferry across the sound for thirty years. How does a day begin?',
    ],
    [
      'Tom',
      `In the dark, with the engines. I check the oil and the bilge, and then I read the tide tables, because at low water
there is barely a metre under the keel at the island pier. We load the lorries first, down the middle of the deck, and
fit the cars in around them. The first crossing leaves at ten past six, with the post and the milk on board.`,
    ],
    ['Ada', 'And what keeps you in the harbour?'],
    [
      'Tom',
      `A gale from the north-west, or fog so thick that I cannot see the bow. Last January we lay tied up for five days,
and the island shop ran out of everything but tinned peas. People grumble, but nobody who has been out in those waves
asks me to go. When it cleared we ran all night to bring the shelves back to life, and the school had its teacher again.`,
    ],
  ]),
  'Sterne.vtt': captions([
    ['Jana', 'Willkommen zu unserer Sendung. Was braucht man, um nachts die Planeten zu beobachten?'],
    [
      'Malte',
      `Ein kleines Fernrohr und einen dunklen Ort weit weg von der Stadt. Damit sieht man schon die Ringe des Saturn und
die vier großen Monde des Jupiter. Die Augen brauchen eine halbe Stunde, um sich an die Dunkelheit zu gewöhnen.`,
    ],
  ]),
};

const [checkout] = process.argv.slice(2);
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const dataDir = mkdtempSync(join(tmpdir(), 'earmark-release-'));
const key = `em_${randomBytes(24).toString('hex')}`;
const server = spawn(process.execPath, [join(checkout, 'dist/apps/cli/main.js'), 'serve'], {
  cwd: tmpdir(),
  env: { PORT: '0', EARMARK_DATA_DIR: dataDir, EARMARK_API_KEY: key },
  stdio: ['ignore', 'ignore', 'pipe'],
});
const url = await new Promise((resolve) => {
  server.stderr.on('data', (text) => /ready at \S+/.test(text) && resolve(/ready at (\S+)/.exec(text)[1]));
});
const call = async (path, init) =>
  (await fetch(`${url}/api/v1${path}`, { ...init, headers: { authorization: `Bearer ${key}` } })).json();

try {
  for (const [name, text] of Object.entries(FILES)) {
    const body = new FormData();
    body.set('file', new Blob([text]), name);
    let item = await call('/items', { method: 'POST', body });
    while (['queued', 'processing'].includes(item.status))
      item = await sleep(200).then(() => call(`/items/${item.id}`));
    if (item.status !== 'ready') throw new Error(`${name}: ${JSON.stringify(item)}`);
  }
} finally {
  server.kill();
  await once(server, 'close');
}

const tar = execFileSync('tar', ['-c', '--exclude=./run', '--exclude=./api-key', '-C', dataDir, '.'], {
  maxBuffer: 2 ** 30,
});
const params = { [constants.BROTLI_PARAM_LGWIN]: 24, [constants.BROTLI_PARAM_QUALITY]: 10 };
const fixture = new URL(`fixtures/${version}.data.tar.br`, import.meta.url);
writeFileSync(fixture, brotliCompressSync(tar, { params }), { flag: 'wx' });
rmSync(dataDir, { recursive: true });
