import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Api, form } from '../support/api';
import { Earmark } from '../support/earmark';
import { eventually } from '../support/eventually';
import { createBucket } from './bucket';
import { startRelay } from './relay';

let earmark;
let s3;

function expectHealth(status, body) {
  return eventually(async () => {
    for (const url of earmark.urls) {
      const response = await fetch(`${url}/health`);
      expect([response.status, await response.json()]).toMatchObject([status, body]);
    }
  });
}

async function readMetrics() {
  const ports = earmark.logs().flatMap(({ msg, port }) => (msg === 'Serving metrics' ? port : []));
  return Promise.all(ports.map(async (port) => (await fetch(`http://127.0.0.1:${port}/metrics`)).text()));
}

beforeAll(async () => {
  const bucket = await createBucket();
  s3 = await startRelay(bucket.EARMARK_S3_ENDPOINT);
  earmark = await Earmark.start({ env: { ...bucket, EARMARK_S3_ENDPOINT: s3.url, EARMARK_METRICS_PORT: '0' } });
});
afterAll(async () => {
  await earmark.stop();
  s3.close();
});

test('four instances that start together on an empty database migrate it once, and make one workspace', async () => {
  const migrations = readdirSync(new URL('../../migrations', import.meta.url));
  expect(await earmark.sql('SELECT FROM migrations')).toHaveLength(migrations.length);
  expect(await earmark.sql('SELECT FROM workspaces')).toHaveLength(1);
  await expectHealth(200, { status: 'ok', checks: { database: 'ok', storage: 'ok', queues: 'ok' } });
});

test("a worker's progress reaches listeners on every server", async () => {
  const streams = await Promise.all(earmark.urls.map((url) => new Api(url, earmark.key).request('GET', '/events')));
  const item = await earmark.addText('Swarm', 'The swarm settled in the plum tree.');
  for (const { body } of streams) {
    let heard = '';
    for await (const text of body.pipeThrough(new TextDecoderStream())) if ((heard += text).includes('"ready"')) break;
    expect(heard).toMatch(new RegExp(`${item.id}.*"processing"`));
  }
});

test('a recording in S3 is transcribed, and plays from any byte on any server', async () => {
  const recording = readFileSync(new URL('../../samples/4-bicycle-repair.mp3', import.meta.url));
  const item = await earmark.ready(await earmark.upload('bicycle.mp3', recording));
  expect((await earmark.get('/search', { q: 'puncture' })).hits[0].itemId).toBe(item.id);
  for (const url of earmark.urls) {
    const options = { headers: { range: 'bytes=1000-1999' } };
    const response = await new Api(url, earmark.key).request(
      'GET',
      `/items/${item.id}/media?original=true`,
      undefined,
      options,
    );
    expect(response.status).toBe(206);
    expect(Buffer.from(await response.arrayBuffer())).toEqual(recording.subarray(1000, 2000));
  }
  expect(readdirSync(earmark.dataDir)).not.toContain('files');
  expect(readdirSync(join(earmark.dataDir, 'scratch'))).toEqual([]);
});

test("metrics are on each process's own port, and not on the API's", async () => {
  const all = await readMetrics();
  expect(all).toHaveLength(4);
  for (const text of all) expect(text).toContain('earmark_queue_jobs{queue="speech",state="waiting"} 0');
  expect(all.join('')).toContain('earmark_job_duration_seconds_count{queue="speech",outcome="completed"} 1');
  expect(all.join('')).toContain('_count{method="GET",route="/api/v1/items/:id/media",status="206"} 1');
  expect(await (await fetch(`${earmark.url}/metrics`)).text()).not.toContain('earmark_queue_jobs');
});

test('without Redis the servers are degraded, and what they accept is processed once it is back', async () => {
  await earmark.redis.stop();
  await expectHealth(200, { status: 'degraded', checks: { queues: 'down' } });
  for (const text of await readMetrics()) expect(text).toContain('earmark_dependency_up{dependency="queues"} 0');
  const item = await earmark.post('/items', { title: 'Patient', text: 'This waits for the queue.' });

  await earmark.redis.start();
  await earmark.ready(item);
  await expectHealth(200, { status: 'ok' });
});

test('without the storage the servers are not ready, an upload is refused and a job waits', async () => {
  const item = await earmark.addText('Stored', 'This is read a second time.');
  s3.cut();
  await expectHealth(503, { status: 'unavailable', checks: { storage: 'down', database: 'ok' } });
  expect(await earmark.problem('POST', '/items', form({ file: ['a.txt', 'Refused.'] }))).toMatchObject({ status: 503 });
  await earmark.post(`/items/${item.id}/retry`, { fromStart: true });
  await eventually(async () => expect((await earmark.get(`/items/${item.id}`)).waitingFor).toMatch(/storage/));

  s3.mend();
  await earmark.ready(item);
});

test('without the database the servers are alive but not ready, and they recover', async () => {
  await earmark.database.shut();
  await expectHealth(503, { status: 'unavailable', checks: { database: 'down' } });
  expect((await fetch(`${earmark.url}/health/live`)).status).toBe(200);

  await earmark.database.reopen();
  await expectHealth(200, { status: 'ok' });
  await earmark.addText('After', 'The database is back.');
});
