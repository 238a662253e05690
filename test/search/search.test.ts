import { Earmark } from '../support/earmark';

let earmark;
beforeAll(async () => {
  earmark = await Earmark.start();
});
afterAll(() => earmark.stop());

/** A collection of texts, by title, with a search of it. The search is by keywords unless it says otherwise. */
async function shelf(texts, fields = {}) {
  const collectionId = await earmark.collection();
  const adding = Object.entries(texts).map(([title, text]) =>
    earmark.addText(title, text, { collectionId, ...fields }),
  );
  const items = await Promise.all(adding);
  const search = (q, options) => earmark.get('/search', { q, collectionId, mode: 'keyword', ...options });
  const hits = async (q, options) => (await search(q, options)).hits;
  const titles = async (q, options) => (await hits(q, options)).map(({ title }) => title);
  return { collectionId, items, search, hits, titles };
}

/** Adds a transcript whose captions, each a speaker and their words, last ten seconds. */
async function addEpisode(collectionId, title, captions) {
  const clock = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 23);
  const cues = captions.map(
    ([speaker, text], i) => `${clock(i * 10)} --> ${clock(i * 10 + 10)}\n<v ${speaker}>${text}`,
  );
  return earmark.ready(
    await earmark.upload('episode.vtt', `WEBVTT\n\n${cues.join('\n\n')}\n`, { collectionId, title }),
  );
}

const marked = ({ text, highlights }) => highlights.map(([from, to]) => text.slice(from, to));
const smallTalk = (count) =>
  Array.from({ length: count }, (_, i) => ['Ada', `Then on day ${i} we walked along the river and counted the boats.`]);

describe('words', () => {
  let library;
  beforeAll(async () => {
    library = await shelf({
      Plus: 'We wrote the engine in C++ last winter.',
      Sharp: 'We wrote the editor in C# last winter.',
      Plain: 'We wrote the driver in C, one node at a time, in 3 files of 14 lines.',
      Server: 'The server runs on Node.js and rounds pi to 3.14, says www.example.com.',
      Coffee: 'They met at the Café Größe while running errands.',
      Japanese: '来週、東京都内の博物館を訪ねる予定です。',
      Kyoto: '京都の寺は秋がいちばん美しいと言われています。',
      Thai: 'ฉันชอบกินข้าวผัดกับเพื่อนที่ตลาดทุกวันเสาร์',
      German: 'Die alten Häuser stehen gleich hinter dem Hauptbahnhof, und sie werden bald verkauft.',
      Russian: 'Мы долго говорили о старых книгах и о городской библиотеке.',
      'Beekeeping basics': 'Open the hive on a warm and windless afternoon, as the WHO advises.',
      Hamlet: 'To be, or not to be, is what he asks.',
    });
  });

  it.each([
    ['C++', 'Plus', ['C++']],
    ['c#', 'Sharp', ['C#']],
    ['node.js', 'Server', ['Node.js']],
    ['3.14', 'Server', ['3.14']],
    ['example.com', 'Server', ['example.com']],
    ['cafe grosse', 'Coffee', ['Café', 'Größe']],
    ['errand', 'Coffee', ['errands']],
    ['東京', 'Japanese', ['東京']],
    ['"京都内の博物"', 'Japanese', ['京都内の博物']],
    ['ตลาด', 'Thai', ['ตลาด']],
    ['Haus', 'German', ['Häuser']],
    ['Bahnhof', 'German', ['Hauptbahnhof']],
    ['книга', 'Russian', ['книгах']],
    ['what is the WHO', 'Beekeeping basics', ['WHO']],
    ['"to be or not to be"', 'Hamlet', ['To be, or not to be']],
  ])('finds and marks %s', async (q, title, highlights) => {
    const [first, ...rest] = await library.hits(q);
    expect([first.title, marked(first)]).toEqual([title, highlights]);
    expect(rest).toEqual([]);
  });

  it('finds an item by its title alone', async () => {
    expect(await library.hits('beekeeping')).toMatchObject([
      { title: 'Beekeeping basics', titleHighlights: [[0, 10]] },
    ]);
    expect(await library.titles('"beekeeping basics"')).toEqual(['Beekeeping basics']);
  });

  it('completes the last word only when asked, and only while it is being typed', async () => {
    expect(await library.titles('windl')).toEqual([]);
    expect((await library.hits('windl', { prefix: true })).map(marked)).toEqual([['windless']]);
    expect(await library.titles('windl xylophone', { prefix: true })).toEqual([]);
  });

  it("finds a short item by its title's meaning", async () => {
    const steps = 'Do it slowly, check twice, and ask someone to help with the last step.';
    const notes = await shelf({ 'How to hang a heavy door': steps, 'How to shear a nervous sheep': steps });
    const firstFor = async (q) => (await notes.titles(q, { mode: 'semantic' }))[0];
    expect(await firstFor('wool and lambs')).toContain('sheep');
    expect(await firstFor('carpentry with hinges')).toContain('door');
  });

  it('finds by meaning what shares no word with the query', async () => {
    expect(await library.titles('honey insects')).toEqual([]);
    for (const mode of ['semantic', 'hybrid']) {
      expect(await library.titles('honey insects', { mode, limit: 1 })).toEqual(['Beekeeping basics']);
    }
  });

  it.each(['hybrid', 'keyword', 'semantic'])('leaves out excluded words and phrases in %s mode', async (mode) => {
    const titles = await library.titles('wrote winter -engines -"the driver" -beekeeping', { mode });
    expect(titles[0]).toBe('Sharp');
    expect(titles.filter((title) => /Plus|Plain|Beekeeping/.test(title))).toEqual([]);
  });

  it.each(['"', '""', '-', '-winter', '%_\\', "'; DROP TABLE words; --", '\u0000x', '😀', 'a'.repeat(2000)])(
    'takes an odd query as text (%#)',
    async (q) => {
      expect(await library.titles(q, { prefix: true })).toEqual([]);
      expect(await library.search(q, { mode: 'hybrid' })).toMatchObject({ warnings: [] });
    },
  );

  it.each([
    [{}, 400],
    [{ q: 'x', limit: 101 }, 400],
    [{ q: '-the '.repeat(17) }, 400],
    [{ q: 'x', cursor: 'abc' }, 400],
    [{ q: 'x', itemId: crypto.randomUUID() }, 404],
    [{ q: 'x', collectionId: crypto.randomUUID() }, 404],
  ])('refuses a bad request (%#)', async (query, status) => {
    expect(await earmark.problem('GET', `/search?${new URLSearchParams(query).toString()}`)).toMatchObject({ status });
  });
});

describe('phrases and near misses', () => {
  let library;
  beforeAll(async () => {
    library = await shelf({
      Exact: `The Stihl chainsaw was cutting logs. ${'Nothing else of note happened in the yard that week. '.repeat(9)}`,
      Inflected: 'She cuts a log, and logs cutting times with great resilience.',
      Printed: 'The Nguyen report and the filosofy essay are on the shelf.',
    });
    await addEpisode(library.collectionId, 'Heard', [['Ada', 'I got a still chainsaw, the best still chainsaw.']]);
    await addEpisode(library.collectionId, 'Other saw', [['Ada', 'I got a red chainsaw, the best red chainsaw.']]);
    await addEpisode(library.collectionId, 'Spoken', [['Ada', 'My filosofy is on a black board at tools dot org.']]);
  });

  it.each(['hybrid', 'keyword', 'semantic'])('takes a quoted phrase exactly in %s mode', async (mode) => {
    expect(await library.titles('"cutting logs"', { mode })).toEqual(['Exact']);
    expect(await library.titles('“Cutting Logs” resilience', { mode })).toEqual(['Exact']);
    expect(await library.titles('"cutting log"', { mode })).toEqual([]);
    expect(await library.titles('"cuting logs"', { mode })).toEqual([]);
  });

  it.each(['resilence', 'reislience', 'tesilience', 'resillience', 'resilianse'])('forgives the typo %s', async (q) => {
    expect((await library.hits(q)).map(marked)).toEqual([['resilience']]);
  });

  it('ranks a mishearing below the exact word, however often it is said', async () => {
    expect(await library.titles('stihl')).toEqual(['Exact', 'Heard']);
    const hits = await library.hits('stihl chainsaw');
    expect(hits.map(({ title }) => title)).toEqual(['Exact', 'Heard', 'Other saw']);
    expect(marked(hits[1]).slice(0, 2)).toEqual(['still', 'chainsaw']);
  });

  it('matches by sound in transcripts only', async () => {
    expect(await library.titles('philosophy')).toEqual(['Spoken']);
  });

  it('finds a word or an address that was written as it is spoken', async () => {
    expect((await library.hits('blackboard')).map(marked)).toEqual([['black board']]);
    expect((await library.hits('tools.org')).map(marked)).toEqual([['tools dot org']]);
  });
});

describe('a three-hour episode', () => {
  let library;
  beforeAll(async () => {
    library = await shelf({ Leaflet: 'Boats for hire by the river.' }, { publishedAt: '2020-05-01' });
    const captions = smallTalk(1080);
    captions[40] = ['Ada', 'A heron stood by the weir.'];
    captions[41] = ['Ben Okri', 'I only saw a kingfisher.'];
    captions[500] = ['Ben Okri', 'The heron came back.'];
    captions[1078] = ['Ada', 'Last of all came an otter.'];
    await addEpisode(library.collectionId, 'Walk', captions);
  });

  it('finds a word near the end, and gives the second at which it is said', async () => {
    const [hit] = await library.hits('otter', { mode: 'hybrid' });
    expect(hit.at.start).toBeGreaterThanOrEqual(10_780);
    expect(hit.at.end).toBeLessThanOrEqual(10_790);
    expect(hit.start).toBeLessThan(10_780);
  });

  it('finds a phrase that runs from one passage into the next, and shows all of it', async () => {
    const passages = await earmark.sql(
      `SELECT text FROM passages WHERE collection_id = $1 AND ordinal IN (20, 21) ORDER BY ordinal`,
      [library.collectionId],
    );
    const phrase = `${/day \d+\D+$/.exec(passages[0].text)[0]} ${/^\D+\d+/.exec(passages[1].text)[0]}`;
    expect((await library.hits(`"${phrase}"`)).map(marked)).toEqual([[phrase]]);
  });

  it('keeps to the words of one speaker, even within a passage', async () => {
    expect(await library.hits('heron', { speaker: 'ben okri' })).toMatchObject([{ at: { speaker: 'Ben Okri' } }]);
    expect(await library.hits('kingfisher', { speaker: 'Ada' })).toEqual([]);
    const byMeaning = await library.hits('birds', { speaker: 'Ben Okri', mode: 'semantic' });
    expect(byMeaning.map(({ at }) => at.start).sort((a, b) => a - b)).toEqual([410, 5000]);
  });

  it('groups by item, with the places of the other matches', async () => {
    const { hits, total } = await library.search('heron', { group: 'item' });
    expect([total, hits[0].matchCount]).toEqual([1, 2]);
    const captions = [hits[0], ...hits[0].matches].map(({ at }) => Math.floor(at.start / 10));
    expect(captions.sort((a, b) => a - b)).toEqual([40, 500]);
  });

  it('looks past a long item to fill a page of items', async () => {
    const titles = await library.titles('then on that day we walked and counted', { mode: 'semantic', group: 'item' });
    expect(titles).toEqual(['Walk', 'Leaflet']);
  });

  it.each([
    [{ kind: 'document' }, ['Leaflet']],
    [{ kind: 'episode' }, ['Walk']],
    [{ before: '2020-05-02' }, ['Leaflet']],
    [{ after: '2020-05-02' }, ['Walk']],
    [{ after: '2020-01-01', before: '2020-05-01' }, []],
  ])('filters by %j', async (filter, titles) => {
    expect(await library.titles('boats', { mode: 'hybrid', group: 'item', ...filter })).toEqual(titles);
  });

  it.each(['hybrid', 'keyword'])('pages through every %s hit once', async (mode) => {
    const starts = [];
    let page = { nextCursor: '0' };
    while (page.nextCursor) {
      page = await library.search('boats', { mode, kind: 'episode', limit: 50, cursor: page.nextCursor });
      starts.push(...page.hits.map(({ start }) => start));
    }
    expect(page.total).toBeGreaterThan(100);
    expect([starts.length, new Set(starts).size]).toEqual([page.total, page.total]);
  });

  it('gives a full page from a small collection, though the rest of the library is nearer', async () => {
    const small = await shelf(Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`Tax ${n}`, `Tax form ${n} is due.`])));
    expect(await small.hits('we walked along the river', { mode: 'semantic', limit: 5 })).toHaveLength(5);
  });
});

describe('changes to the library', () => {
  it('follows a new title, collection and date', async () => {
    const [from, to] = await Promise.all([shelf({ Draft: 'Quinces ripen late.' }), shelf({})]);
    const [item] = from.items;
    await earmark.call('PATCH', `/items/${item.id}`, { title: 'Orchard', collectionId: to.collectionId });
    await earmark.ready(item);
    expect(await to.titles('orchard', { before: '2000-01-01' })).toEqual([]);
    await earmark.call('PATCH', `/items/${item.id}`, { publishedAt: '1999-01-01' });

    expect(await from.titles('quinces', { mode: 'hybrid' })).toEqual([]);
    expect(await to.titles('draft')).toEqual([]);
    expect(await to.titles('orchard', { before: '2000-01-01' })).toEqual(['Orchard']);
  });

  it('hides an entry that a crash left half built, until a retry replaces it', async () => {
    const { items, search } = await shelf({ Orchard: 'Damsons ripen in September.' });
    const totals = async () => {
      const everywhere = await earmark.get('/search', { q: 'damsons', mode: 'keyword' });
      return [everywhere.total, (await search('damsons', { mode: 'hybrid' })).total];
    };
    expect(await totals()).toEqual([1, 1]);
    await earmark.sql('UPDATE index_entries SET published = false WHERE item_id = $1', [items[0].id]);
    expect(await totals()).toEqual([0, 0]);
    await earmark.ready(await earmark.post(`/items/${items[0].id}/retry`));
    expect(await totals()).toEqual([1, 1]);
  });

  it("leaves no trace of a deleted item in results, words or other items' scores", async () => {
    await shelf({ Kept: 'Medlars ripen later than pears.' });
    const search = () => earmark.get('/search', { q: 'medlars zyzzyva', mode: 'keyword' });
    const counts = () => earmark.sql('SELECT word, lexicon_id, passage_count FROM words ORDER BY 1, 2');
    const before = await Promise.all([search(), counts()]);

    const gone = await shelf({ One: 'Medlars, medlars and a zyzzyva.', Two: 'More medlars than pears.' });
    expect((await search()).hits).toHaveLength(3);
    await earmark.ready(await earmark.post(`/items/${gone.items[1].id}/retry`));
    await earmark.call('DELETE', `/items/${gone.items[0].id}`);
    await earmark.call('DELETE', `/collections/${gone.collectionId}`);

    expect(await Promise.all([search(), counts()])).toEqual(before);
    expect((await earmark.get('/search', { q: 'zyzzyva' })).hits.map(({ title }) => title)).not.toContain('One');
  });
});
