import { Earmark } from '../support/earmark';
import { addEpisodes, EPISODES, GERMAN, INTAKE, LIGHTHOUSE, secondOf, toVtt } from './library';

const DOUBT = 'This may not be answered here.';
let earmark, episodes;
const intakes = {};

beforeAll(async () => {
  earmark = await Earmark.start({ env: { EARMARK_QUESTION_QUEUE: '3' } });
  episodes = await addEpisodes(earmark, await earmark.collection('Back Lane Workshop'));
  await earmark.addText('Skarrow Point', LIGHTHOUSE);
  await earmark.addText('Sauerteig', GERMAN);
  await earmark.addText('Capitals', 'Country: France; Capital: Paris\n\nCountry: Austria; Capital: Vienna');
  const collectionId = await earmark.collection('Surgery');
  const files = { named: toVtt(INTAKE), unnamed: toVtt(INTAKE).replace(/<v \w+>/g, '') };
  for (const [name, vtt] of Object.entries(files)) {
    intakes[name] = await earmark.ready(await earmark.upload(`${name}.vtt`, vtt, { collectionId }));
  }
});
afterAll(() => earmark.stop());

const ask = (question, fields = {}) => earmark.post('/ask', { question, ...fields });
const isDoubted = ({ answered, notices }) => !answered || notices.some(({ code }) => code === 'closest_quotes');

describe.each(['named', 'unnamed'])('a short reply, with speakers %s,', (kind) => {
  test.each([
    ['Does he take any tablets?', 'Does he take any tablets? No.'],
    ['Has the dog been vomiting?', 'Any vomiting? No.'],
    ['How old is Biscuit?', 'How old is Biscuit? Nine.'],
    ['Is there blood in his urine?', 'Have you seen any blood in his urine? Never.'],
  ])('answers "%s" first, beside its own question', async (question, exchange) => {
    const answer = await ask(question, { itemId: intakes[kind].id });
    const quoted = answer.citations.map(({ quote }) => quote).join(' ');
    expect([quoted.slice(0, exchange.length), isDoubted(answer)]).toEqual([exchange, false]);
  });
});

test('the price of one thing is not given for that of another, and the doubt is in plain words', async () => {
  const answer = await ask('How much do protective trousers cost?', { itemId: episodes.chainsaws.id });
  expect(answer).toMatchObject({ answered: true, notices: [{ code: 'closest_quotes' }] });
  expect(answer.answer.startsWith(DOUBT)).toBe(true);
});

test.each([
  ['Which chainsaw warranty do insurers prefer?', true],
  ['How much does a new chain cost?', true],
  ['What is kickback?', false],
  ['What did Tobias say about petrol?', false],
])('"%s" is on the subject, and doubted: %s', async (question, doubted) => {
  expect(isDoubted(await ask(question, { itemId: episodes.chainsaws.id }))).toBe(doubted);
});

test('a table of other capitals does not pass for an answer', async () => {
  expect(isDoubted(await ask('What is the capital of Australia?'))).toBe(true);
  expect(isDoubted(await ask('What is the capital of Austria?'))).toBe(false);
});

test('a question in English is answered from a German text in a mixed library', async () => {
  const { citations } = await ask('At what temperature is the bread baked?');
  expect(citations[0].quote).toContain('230 Grad');
});

test('a comparison says which side is missing', async () => {
  const { answer } = await ask('Compare the Fellmaster and the Timberwolf');
  expect(answer).toMatch(/On the Fellmaster:[^]*battery saw[^]*Nothing was found on the Timberwolf\./);
});

describe('a named item', () => {
  test.each([
    ['Summarise the cheese episode', 'cheese'],
    ['What is the episode about rennet about?', 'cheese'],
    ['Summarise On felling', 'felling'],
  ])('"%s" gets that summary, and says which it took', async (question, name) => {
    const own = await ask('Summarise', { itemId: episodes[name].id });
    const { answer, notices } = await ask(question);
    expect(answer).toBe(own.answer);
    expect(notices).toEqual([{ code: 'item_chosen', message: `This is about “On ${name}”.` }]);
  });

  test('narrows any other question', async () => {
    const { citations } = await ask('In the felling episode, where do you begin?');
    expect(new Set(citations.map(({ itemId }) => itemId))).toEqual(new Set([episodes.felling.id]));
    expect(citations[1].start).toBe(secondOf(EPISODES.felling, 'escape route'));
  });

  test('that is not here is not made up', async () => {
    expect(await ask('Summarise the origami episode')).toMatchObject({
      answered: false,
      answer: expect.stringContaining('No episode here is called “origami”'),
    });
  });
});

test('a flood of questions is held within the bound, and the rest are told to come back', async () => {
  const flood = Array.from({ length: 12 }, () => earmark.request('POST', '/ask', { question: 'What is kickback?' }));
  const responses = await Promise.all(flood);
  const refused = responses.filter(({ status }) => status === 503);
  expect(responses.filter(({ status }) => status === 200).length + refused.length).toBe(12);
  expect(refused.length).toBeGreaterThan(0);
  expect(refused.length).toBeLessThanOrEqual(9);
  expect([refused[0].headers.get('retry-after'), (await refused[0].json()).code]).toEqual(['10', 'busy']);
  expect((await ask('What is kickback?')).answered).toBe(true);
});

test('with the light models there are still answers and refusals, and nothing is said to be pending', async () => {
  await earmark.restart({ env: { EARMARK_MODELS: 'light' } });
  expect(await ask('How tall is the tower?')).toMatchObject({
    answer: expect.stringContaining('38 metres'),
    notices: [],
  });
  expect((await ask('Which planet has the most moons?')).answered).toBe(false);
  expect((await ask('Bei wie viel Grad wird das Brot gebacken?')).answer).toContain('230 Grad');
  expect((await earmark.get('/local-models')).models.map(({ name }) => name)).not.toContain('flan-t5-base');
});
