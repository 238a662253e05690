import { form } from '../support/api';
import { zipOf } from '../support/documents';
import { Earmark, spawnCli } from '../support/earmark';
import { eventually } from '../support/eventually';
import { addWorkspace } from '../support/second-workspace';

const BACKLOG = 80;

/** The order in which jobs finish depends on which of them waits for a model to load. The order of starting does not. */
const RECORD_STARTS = `
  CREATE TABLE starts (place serial, title text);
  CREATE FUNCTION record_start() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    INSERT INTO starts (title) VALUES (NEW.title);
    RETURN NULL;
  END $$;
  CREATE TRIGGER record_start AFTER UPDATE ON items FOR EACH ROW
  WHEN (OLD.status = 'queued' AND NEW.status = 'processing') EXECUTE FUNCTION record_start()`;

function sendBatch(api, subject, count) {
  const notes = Array.from({ length: count }, (_, number) => [
    `${subject} ${number}.txt`,
    `${subject} ${number} is calm.`,
  ]);
  return zipOf(Object.fromEntries(notes)).then((zip) => api.post('/batches', form({ files: ['notes.zip', zip] })));
}

test.each([
  ['Redis', {}],
  ['PostgreSQL', { REDIS_URL: '' }],
])("with the queues on %s, one workspace's backlog does not hold up another's later items", async (_, env) => {
  const earmark = await Earmark.start({ env, args: ['--no-worker'] });
  const startWorker = (queues) => earmark.processes.push(spawnCli(['worker', '--queues', queues], earmark.env));
  const expectItems = (status, count) =>
    eventually(async () =>
      expect(await earmark.sql('SELECT FROM items WHERE status = $1', [status])).toHaveLength(count),
    );
  try {
    const neighbour = await addWorkspace(earmark);
    startWorker('batches');
    await sendBatch(earmark, 'Hive', BACKLOG);
    await expectItems('queued', BACKLOG);
    await sendBatch(neighbour, 'Goat', 2);
    await neighbour.post('/items', { title: 'Goat pen', text: 'Somebody is waiting for this.' });
    await expectItems('queued', BACKLOG + 3);

    await earmark.sql(RECORD_STARTS);
    startWorker('text');
    await expectItems('ready', BACKLOG + 3);
    const order = await earmark.sql('SELECT title FROM starts GROUP BY title ORDER BY min(place)');
    expect(order).toHaveLength(BACKLOG + 3);
    expect(order.findLastIndex(({ title }) => title.startsWith('Goat'))).toBeLessThan(BACKLOG / 2);
  } finally {
    await earmark.stop();
  }
});
