import { randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Earmark } from '../support/earmark';
import { addEpisodes, EPISODES, GERMAN, LIGHTHOUSE, secondOf } from './library';

let earmark, show, episodes, lighthouse;

beforeAll(async () => {
  earmark = await Earmark.start();
  show = await earmark.collection('Back Lane Workshop');
  episodes = await addEpisodes(earmark, show);
  lighthouse = await earmark.addText('Skarrow Point', LIGHTHOUSE);
  await earmark.addText('Sauerteig', GERMAN);
});
afterAll(() => earmark.stop());

const ask = (question, fields = {}) => earmark.post('/ask', { question, ...fields });
const names = ({ entries }) => entries.map(({ name }) => name);

describe('a quoted answer', () => {
  test('meets the floors on the model-labelled questions, through earmark eval', async () => {
    const before = await earmark.get('/conversations');
    const questions = fileURLToPath(new URL('fixtures/model-labelled-questions.csv', import.meta.url));
    const { code, stdout } = await earmark.cli('eval', questions, '--json');
    const { right, declined, answerable, unanswerable } = JSON.parse(stdout);
    expect({ code, answerable, unanswerable }).toEqual({ code: 0, answerable: 28, unanswerable: 10 });
    expect(right).toBeGreaterThanOrEqual(0.89);
    expect(declined).toBeGreaterThanOrEqual(0.9);
    expect((await earmark.get('/conversations')).total).toBe(before.total);
  });

  test('earmark eval shows each miss, and fails below --min', async () => {
    const file = join(earmark.dataDir, 'questions.csv');
    writeFileSync(file, '\ufeffQuestion;Answer\r\nHow tall is the tower?;90 metres\r\n');
    const { code, stdout } = await earmark.cli('eval', file, '--min', '0.5');
    expect(code).toBe(1);
    expect(stdout).toMatch(/wrong {2}row 2: How tall[^]*expected: 90 metres[^]*38 metres[^]*rightly: 0.00 of 1/);
  });

  test("gives the reply to an interviewer's question, at the reply's own second", async () => {
    const { citations, mode } = await ask('How often should a chain be sharpened?', { itemId: episodes.chainsaws.id });
    expect(mode).toBe('extractive');
    expect(citations.find(({ quote }) => quote.startsWith('Every time you fill the tank'))).toMatchObject({
      speaker: 'Tobias Quill',
      start: secondOf(EPISODES.chainsaws, 'Every time you fill'),
    });
    expect(citations.some(({ quote }) => quote.includes('great question'))).toBe(false);
  });

  test('quotes word for word, with a marker for each citation', async () => {
    const { answer, citations } = await ask('Why were interlocking blocks chosen?', { itemId: lighthouse.id });
    expect(citations[0].quote).toMatch(/The engineer, Edwina Marsh.*She chose interlocking/);
    for (const { n, quote } of citations) {
      expect(LIGHTHOUSE.replace(/\s+/g, ' ')).toContain(quote);
      expect(answer).toContain(`${quote} [${n}]`);
    }
  });

  test('of what one speaker said quotes no other, and declines what only another said', async () => {
    const { citations } = await ask('What did Tobias say about firewood?', { collectionId: show });
    expect(citations.filter(({ quote }) => !quote.endsWith('?')).map(({ speaker }) => speaker)).not.toContain(
      'Maren Holt',
    );
    expect(citations.map(({ quote }) => quote).join(' ')).toMatch(/two full summers|dries sooner/);
    expect((await ask('What did Maren say about mattresses?', { collectionId: show })).answered).toBe(true);
    expect((await ask('What did Tobias say about mattresses?', { collectionId: show })).answered).toBe(false);
  });

  test('is not given to a greeting', async () => {
    expect(await ask('Hello!')).toMatchObject({
      answered: false,
      answer: expect.stringContaining('Name what you want'),
    });
  });

  test('keeps to the collection asked', async () => {
    expect(await ask('Who designed the lighthouse?', { collectionId: show })).toMatchObject({
      answered: false,
      answer: 'The sources do not say.',
      citations: [],
    });
  });

  test('says so when there is nothing to ask', async () => {
    const { answered, answer } = await ask('What is new?', { collectionId: await earmark.collection('Empty') });
    expect([answered, answer]).toEqual([false, expect.stringContaining('nothing here to ask')]);
  });

  test.each([
    [{ question: ' ' }, 400],
    [{ question: 'x'.repeat(2001) }, 400],
    [{ question: 'Why?', itemId: randomUUID() }, 404],
    [{ question: 'Why?', collectionId: randomUUID(), stream: true }, 404],
    [{ question: 'Why?', conversationId: randomUUID() }, 404],
  ])('refuses bad request %#', async (body, status) => {
    expect((await earmark.request('POST', '/ask', body)).status).toBe(status);
  });

  test.each(['?!', '"', 'a\0b \ud800', "'; DROP TABLE items; --", '🐝', 'list every', 'what is "'])(
    'survives the question %j',
    async (question) => {
      expect(await ask(question)).toMatchObject({ mode: 'extractive' });
    },
  );
});

describe('a complete answer', () => {
  test('lists every website, written or spoken, each at its second', async () => {
    const answer = await ask('Give me every website they mentioned', { itemId: episodes.chainsaws.id });
    expect(names(answer).sort()).toEqual(['dozewell.com/lane', 'example.com/saws', 'woodstack.org']);
    const entry = answer.entries.find(({ name }) => name === 'example.com/saws');
    expect(entry.url).toBe('https://example.com/saws');
    expect(answer.citations[entry.citations[0] - 1].start).toBe(secondOf(EPISODES.chainsaws, 'example dot com'));
  });

  test('merges what several episodes mention, and cites each', async () => {
    const answer = await ask('Which websites are mentioned?', { collectionId: show });
    const { citations } = answer.entries.find(({ name }) => name === 'woodstack.org');
    expect(citations.map((n) => answer.citations[n - 1].title).sort()).toEqual(['On chainsaws', 'On felling']);
    expect(answer.coverage).toMatchObject({ itemsRead: 3, itemsInScope: 3, complete: true });
  });

  test('lists what was recommended, without the sponsor or what was warned against', async () => {
    expect(names(await ask('What did they recommend?', { itemId: episodes.chainsaws.id }))).toEqual([
      'The Patient Woodcutter',
      'Tobias Quill: I recommend wearing protective trousers even for a single cut.',
    ]);
    expect(await ask('What did Maren recommend?', { collectionId: show })).toMatchObject({ answered: false });
  });

  test('names the guest, and the episodes on a subject', async () => {
    expect(names(await ask('Who is the guest?', { itemId: episodes.cheese.id }))).toEqual(['Tobias Quill']);
    expect(names(await ask('Which episodes talk about kickback?'))).toEqual(['On chainsaws', 'On felling']);
  });

  test('summarises the newest 200 items, and says that there are more', async () => {
    const collectionId = await earmark.collection('Many');
    const { id } = await earmark.addText('Note', 'The ferry leaves the north quay at seven.', { collectionId });
    // Rows are copied, since adding 200 items would take a minute.
    await earmark.sql(
      `WITH copies AS (
         INSERT INTO items
         SELECT copy.* FROM items original, generate_series(1, 200) n, jsonb_populate_record(original,
           jsonb_build_object('id', gen_random_uuid(), 'identity', n, 'title', 'Copy ' || n, 'created_at', now())) copy
         WHERE original.id = $1
         RETURNING id
       )
       INSERT INTO item_insights
       SELECT copy.* FROM item_insights original, copies,
         jsonb_populate_record(original, jsonb_build_object('item_id', copies.id)) copy
       WHERE original.item_id = $1`,
      [id],
    );
    const answer = await ask('Summarise', { collectionId });
    expect(answer.coverage).toMatchObject({ itemsRead: 200, itemsInScope: 201, complete: false });
    expect(names(answer).filter((name) => name.startsWith('Copy'))).toHaveLength(200);
    expect(answer.answer).toContain('only 200 of 201 items');
    await earmark.sql('DELETE FROM items WHERE collection_id = $1', [collectionId]);
  });

  test('reads a long item to its end, and says how much it read', async () => {
    const days = Array.from(
      { length: 150 },
      (_, day) => `On day ${day} we walked along the canal and counted the boats at lock ${day}.`,
    );
    for (const day of [3, 20, 40, 55, 70, 85, 100, 110, 120, 125, 130, 135, 140, 145, 149])
      days[day] += ` A kingfisher flew past bridge ${day}.`;
    const diary = await earmark.addText('Canal diary', `${days.join('\n\n')}\n\nThe photographs are at towpath.org.`);

    const answer = await ask('List every kingfisher', { itemId: diary.id });
    expect(new Set(answer.answer.match(/bridge \d+/g)).size).toBe(15);
    expect(answer.coverage).toMatchObject({ complete: true, wordsRead: 2345 });
    expect(answer.answer).toMatch(/Read all of it: 2,345 words\.$/);
    expect(names(await ask('List all the links', { itemId: diary.id }))).toEqual(['towpath.org']);
    await earmark.call('DELETE', `/items/${diary.id}`);
  });

  test('does not call itself complete while an item could not be read', async () => {
    const collectionId = await earmark.collection('Mixed');
    await earmark.addText('Links', 'The timetable is at ferries.org for anyone who needs it.', { collectionId });
    await earmark.settled(await earmark.upload('broken.pdf', '%PDF-1.7 and nothing more', { collectionId }));
    expect(await ask('Which websites are mentioned?', { collectionId })).toMatchObject({
      answer: expect.stringContaining('only 1 of 2 items'),
      coverage: { complete: false },
      notices: [{ code: 'items_not_ready' }],
    });
  });

  test('summarises without the greetings, the standing intro or the advert', async () => {
    const { answer, citations } = await ask('Summarise this episode', { itemId: episodes.chainsaws.id });
    expect(citations.length).toBeGreaterThanOrEqual(5);
    const lead = 'Maren Holt talks with Tobias Quill about chainsaws.';
    expect(episodes.chainsaws.summary).toBe(`${lead}\n\n${citations.map(({ quote }) => quote).join(' ')}`);
    expect(answer.split('\n\n')[0]).toBe(lead);
    expect(answer).not.toMatch(/welcome|Dozewell|amateurs|listening/i);
    expect((await ask('Summarize', { collectionId: show })).entries).toHaveLength(3);
  });
});

describe('insights', () => {
  test('mentions can be narrowed by type and by recommendation', async () => {
    const mentions = async (query) => (await earmark.get(`/items/${episodes.chainsaws.id}/mentions`, query)).mentions;
    expect(await mentions({ type: 'book' })).toMatchObject([
      {
        name: 'The Patient Woodcutter',
        recommended: true,
        locations: [{ start: secondOf(EPISODES.chainsaws, 'Woodcutter') }],
      },
    ]);
    expect(await mentions({ recommended: true })).toHaveLength(1);
  });

  test('every suggested question gets an answer', async () => {
    for (const { id } of [episodes.chainsaws, lighthouse]) {
      const { suggestedQuestions } = await earmark.get(`/items/${id}/insights`);
      expect(suggestedQuestions.length).toBeGreaterThanOrEqual(3);
      for (const question of suggestedQuestions)
        expect([question, (await ask(question, { itemId: id })).answered]).toEqual([question, true]);
    }
  });
});

describe('similar items', () => {
  test('share a subject, not hosts, an intro or an advert', async () => {
    const { items } = await earmark.get(`/items/${episodes.chainsaws.id}/similar`);
    expect(items[0]).toMatchObject({
      item: { id: episodes.felling.id },
      sharedTopics: expect.arrayContaining([expect.stringMatching(/kickback|firewood|chain/i)]),
      passage: { itemId: episodes.felling.id, start: expect.any(Number) },
      likedPassage: { itemId: episodes.chainsaws.id },
    });
    const { quote, sharedTopics } = items[0];
    expect(sharedTopics.some((topic) => quote.quote.includes(topic))).toBe(true);
    expect(quote.start).toBe(secondOf(EPISODES.felling, quote.quote));
    expect(items.flatMap(({ sharedTopics }) => sharedTopics).join()).not.toMatch(
      /Maren|Tobias|Dozewell|mattress|amateur|Lane/i,
    );
  });

  test('an episode is more like a document on its subject than like the rest of its show', async () => {
    const guide = await earmark.addText(
      'Dairy guide',
      'Rennet sets warm milk into curd. The curd is cut, the whey is drained, and the cheese is pressed.',
    );
    const { items } = await earmark.get(`/items/${episodes.cheese.id}/similar`);
    expect(items[0].item.id).toBe(guide.id);
    const inShow = await earmark.get(`/items/${episodes.cheese.id}/similar`, { collectionId: show });
    expect(inShow.items.map(({ item }) => item.id)).not.toContain(guide.id);

    const liked = [episodes.cheese.id, episodes.chainsaws.id];
    const both = await earmark.post('/recommendations', { itemIds: liked, limit: 2 });
    expect(new Set(both.items.map(({ item }) => item.id))).toEqual(new Set([guide.id, episodes.felling.id]));
    expect((await earmark.problem('POST', '/recommendations', { itemIds: [guide.id, randomUUID()] })).status).toBe(404);
  });
});

describe('a conversation', () => {
  test('carries its subject and its scope into a follow-up', async () => {
    const { conversationId } = await ask('Which battery saw does Tobias use?', { collectionId: show });
    const followUp = await ask('And how much did it cost?', { conversationId });
    expect(followUp.citations[1].quote).toContain('340 pounds');
    expect((await ask('Who designed the lighthouse?', { conversationId })).answered).toBe(false);

    const stored = await earmark.get(`/conversations/${conversationId}`);
    expect(stored).toMatchObject({ title: 'Which battery saw does Tobias use?', collectionId: show });
    expect(stored.turns[1]).toMatchObject({ question: 'And how much did it cost?', answer: followUp.answer });
    expect((await earmark.get('/conversations', { limit: 1 })).conversations[0].id).toBe(conversationId);

    await earmark.call('DELETE', `/conversations/${conversationId}`);
    expect((await earmark.problem('GET', `/conversations/${conversationId}`)).status).toBe(404);
  });

  test('is hidden from everyone but its author', async () => {
    const { conversationId } = await ask('How tall is the tower?');
    await earmark.sql('UPDATE conversations SET actor_id = $1 WHERE id = $2', [randomUUID(), conversationId]);
    expect((await earmark.get('/conversations')).conversations.map(({ id }) => id)).not.toContain(conversationId);
    expect((await earmark.problem('GET', `/conversations/${conversationId}`)).status).toBe(404);
    expect((await earmark.problem('DELETE', `/conversations/${conversationId}`)).status).toBe(404);
    expect((await earmark.problem('POST', '/ask', { question: 'Why?', conversationId })).status).toBe(404);
  });

  test('never cites a deleted item again, and shows its old citations as removed', async () => {
    const note = await earmark.addText(
      'Safe',
      'The combination of the workshop safe is 4417. It is listed at safecodes.org too.',
    );
    const question = 'What is the combination of the workshop safe?';
    const [ofAll, ofItem] = [await ask(question), await ask(question, { itemId: note.id })];
    expect(ofAll.answer).toContain('4417');
    await earmark.call('DELETE', `/items/${note.id}`);

    for (const later of [
      await ask(question, { conversationId: ofAll.conversationId }),
      await ask('List every website'),
      await ask('Summarise'),
    ]) {
      expect(JSON.stringify(later)).not.toMatch(new RegExp(`${note.id}|is 4417|safecodes`));
    }
    expect((await ask('Tell me more', { conversationId: ofItem.conversationId })).answer).toContain('has been removed');
    const { turns } = await earmark.get(`/conversations/${ofAll.conversationId}`);
    expect(turns[0].citations[0]).toMatchObject({ itemId: note.id, removed: true });
  });
});
