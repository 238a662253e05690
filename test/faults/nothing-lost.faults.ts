import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { STAGES } from '#src/ingestion/pipeline/stages';
import { eventually } from '../support/eventually';
import { startSite } from '../support/web-server';
import { isRunning } from './processes';
import { Rig } from './rig';
import { slowPage, uploadsFor } from './uploads';

const SEED = Number(process.env.FAULT_SEED ?? 1);
const KILLS = Number(process.env.FAULT_KILLS ?? 14);
const KILLS_PER_OUTAGE = 14;
const LONGEST_DELAY_MS = {
  upload: 60,
  batch: 200,
  download: 500,
  extract: 200,
  ocr: 1_500,
  transcribe: 2_500,
  index: 300,
};
const STAGE_ORDER = Object.keys(STAGES);
const SET_UPS = [
  { name: 'embedded, with local models', services: false },
  { name: 'on Redis, with hosted models', services: true },
];

let site;
let uploads;

beforeAll(async () => {
  site = await startSite({ '/comb.txt': slowPage });
  uploads = await uploadsFor(site.url);
});
afterAll(() => site.close());

/** Goes through every pairing of a fault and a moment, in a shuffled order, before it repeats one. */
function plan(rig, seed) {
  const shuffled = (values) =>
    fc.sample(fc.shuffledSubarray(values, { minLength: values.length }), { seed, numRuns: 1 })[0];
  const moments = shuffled(Object.keys(uploads));
  const pair = (faults, count) =>
    Array.from({ length: count }, (_, round) => ({
      fault: faults[(round + Math.floor(round / moments.length)) % faults.length],
      moment: moments[round % moments.length],
    }));
  const kills = Math.ceil(KILLS / SET_UPS.length);
  const outages = Object.keys(rig.outages);
  const rounds = shuffled([
    ...pair(shuffled(Object.keys(rig.kills)), kills),
    ...pair(outages, outages.length * Math.ceil(kills / KILLS_PER_OUTAGE)),
  ]);
  const shares = fc.sample(fc.noBias(fc.nat(100)), { seed, numRuns: rounds.length });
  return rounds.map(({ fault, moment }, index) => ({
    fault,
    // Only these stages call the provider.
    moment: fault.includes('provider') ? ['index', 'transcribe'][index % 2] : moment,
    share: shares[index] / 100,
  }));
}

/** As a client would, sends it again until it is accepted, not knowing what became of the earlier tries. */
function send(earmark, moment, collectionId) {
  return eventually(() => earmark.post(...uploads[moment](collectionId)), { everyMs: 500 });
}

async function stateOf(earmark, collectionId) {
  const [item] = await earmark.sql('SELECT status, stage FROM items WHERE collection_id = $1', [collectionId]);
  return item;
}

async function play(rig, { fault, moment, share }, collectionId) {
  const { earmark } = rig;
  const sending = send(earmark, moment, collectionId);
  if (moment !== 'upload') await sending;
  if (STAGE_ORDER.includes(moment)) {
    const isThere = async () => {
      const { status, stage } = await stateOf(earmark, collectionId);
      const isPast = stage === null || STAGE_ORDER.indexOf(stage) > STAGE_ORDER.indexOf(moment);
      expect(isPast || (stage === moment && status !== 'queued')).toBe(true);
    };
    await eventually(isThere, { everyMs: 20 });
  }
  await sleep(share * LONGEST_DELAY_MS[moment]);
  const struck = await stateOf(earmark, collectionId);
  await Promise.all([{ ...rig.kills, ...rig.outages }[fault](), sending]);
  await rig.recovered();
  return struck ? (struck.stage ?? 'ready') : 'no item yet';
}

function settle(earmark) {
  const unfinished = `
    SELECT title, stage, waiting_for FROM items WHERE status IN ('queued', 'processing')
    UNION ALL SELECT 'a row of a batch', NULL, NULL FROM batch_rows WHERE state = 'waiting'`;
  return eventually(async () => expect(await earmark.sql(unfinished)).toEqual([]), {
    patienceMs: 240_000,
    everyMs: 500,
  });
}

async function contentOf(earmark, collectionId) {
  const items = await earmark.sql(
    `SELECT id, title, status, error,
       (SELECT json_agg(json_build_array(text, spans) ORDER BY ordinal) FROM passages WHERE item_id = items.id) AS passages,
       (SELECT count(*) FROM index_entries JOIN passage_vectors ON entry_id = id WHERE item_id = items.id) AS vectors
     FROM items WHERE collection_id = $1 ORDER BY title`,
    [collectionId],
  );
  const file = async (id) => (await (await earmark.request('GET', `/items/${id}/media`)).arrayBuffer()).byteLength;
  return Promise.all(items.map(async ({ id, ...item }) => ({ ...item, bytes: await file(id) })));
}

async function runUndisturbed(earmark) {
  const collections = {};
  for (const moment of Object.keys(uploads)) {
    collections[moment] = await earmark.collection(`Undisturbed ${moment}`);
    await send(earmark, moment, collections[moment]);
  }
  await settle(earmark);
  const contents = {};
  for (const [moment, id] of Object.entries(collections)) {
    contents[moment] = await contentOf(earmark, id);
    expect(contents[moment][0]).toMatchObject({ status: 'ready', passages: expect.any(Array) });
  }
  return contents;
}

async function expectNothingLost(rig, seed) {
  const { earmark } = rig;
  const undisturbed = await runUndisturbed(earmark);
  const rounds = plan(rig, seed);
  for (const [index, round] of rounds.entries()) {
    round.collectionId = await eventually(() => earmark.collection(`Round ${index}`));
    const struck = await play(rig, round, round.collectionId);
    process.stderr.write(
      `${index + 1}/${rounds.length} ${round.fault}, aimed at ${round.moment}, struck at ${struck}\n`,
    );
  }
  await settle(earmark);

  for (const round of rounds) {
    const content = await contentOf(earmark, round.collectionId);
    expect({ round, content }).toEqual({ round, content: undisturbed[round.moment] });
  }
  const [counted] = await earmark.sql(
    'SELECT (SELECT sum(passage_count) FROM lexicons) AS indexed, (SELECT count(*) FROM passages) AS stored',
  );
  expect(counted.indexed).toBe(counted.stored);
}

function keepLogs(rig) {
  const folder = mkdtempSync(join(tmpdir(), 'earmark-faults-'));
  const text = rig.output.map(({ stdout, stderr }) => stdout + stderr).join('\n');
  writeFileSync(join(folder, 'log'), text);
  process.stderr.write(`With FAULT_SEED=${SEED}. The logs are in ${folder}/log\n`);
}

test.each(SET_UPS)('$name: every accepted upload ends ready once and as if undisturbed', async ({ services }) => {
  const rig = new Rig();
  try {
    await rig.start({ services });
    await expectNothingLost(rig, SEED * 2 + Number(services));
  } catch (error) {
    await rig.stop();
    keepLogs(rig);
    throw error;
  }
  await rig.stop();
  expect(rig.offspring.length).toBeGreaterThan(0);
  await eventually(() => expect(rig.offspring.filter(isRunning)).toEqual([]), { patienceMs: 30_000 });
});
