import { listMentions } from '#libs/answers/mention-list';
import { mentionsIntent } from '#libs/answers/mentions-intent';
import { noteLinks } from '#libs/feeds/note-links';
import { addAddresses } from '#libs/insights/addresses';
import { findMentions } from '#libs/insights/mentions';
import { refineMentions } from '#libs/insights/refine-mentions';
import { sentencesOf } from '#libs/insights/sentences';
import { chunk } from '#libs/text/chunk';
import { openReaders } from '../support/local-models';

const LIMIT = { maxTokens: 254, countTokens: (text) => text.length / 4 };
const passagesOf = (segments) =>
  chunk(
    [segments].flat().map((segment) => (typeof segment === 'string' ? { text: segment } : segment)),
    LIMIT,
  );
const byRules = (segments) => findMentions(sentencesOf(passagesOf(segments)), 'en');
const fieldOf = (mentions, field) => Object.fromEntries(mentions.map((mention) => [mention.name, mention[field]]));
const withOpinions = (mentions) => mentions.filter(({ opinions }) => opinions.length > 0);

describe('a stance', () => {
  test.each([
    ['I really love Fellmaster.', 'praised'],
    ['I think Fellmaster is a really great saw.', 'praised'],
    ['They sell a saw called Fellmaster, which is wonderful.', 'praised'],
    ['There is a lovely little saw called Fellmaster.', 'praised'],
    ["I don't like Fellmaster.", 'criticised'],
    ["I'm not a big fan of Fellmaster.", 'criticised'],
    ["I wouldn't recommend Fellmaster.", 'criticised'],
    ["I found that Fellmaster isn't very reliable.", 'criticised'],
    ['My problem with Fellmaster is the weight.', 'criticised'],
    ['We tried Fellmaster. It was awful.', 'criticised'],
    ['I think Fellmaster is not bad.', 'neutral'],
    ["I don't hate Fellmaster.", 'neutral'],
    ['Do you think Fellmaster is good?', 'neutral'],
    ['If Fellmaster is terrible, send it back.', 'neutral'],
    ['He said "I love Fellmaster" and left.', 'neutral'],
    ['The weather during our week with Fellmaster was terrible.', 'neutral'],
    ["We tried Fellmaster. It's nice to be outside.", 'neutral'],
    ['This episode is sponsored by Fellmaster. I love Fellmaster. Get ten percent off.', 'neutral'],
  ])('%s is %s', (text, stance) => {
    expect(fieldOf(byRules(text), 'stance').Fellmaster).toBe(stance);
  });

  test('belongs to the name that it is said of, and comes with its words', () => {
    const text = 'I hate Cheapcut, but we have Fellmaster now.';
    expect(withOpinions(byRules({ text, speaker: 'Ann', start: 5, end: 9 }))).toMatchObject([
      { name: 'Cheapcut', opinions: [{ quote: text, stance: 'criticised', speaker: 'Ann', start: 5 }] },
    ]);
    const advice = 'There is an app called Logpile. I highly recommend it.';
    expect(byRules(advice)).toMatchObject([{ stance: 'praised', opinions: [{ quote: advice }] }]);
  });

  describe('that is divided', () => {
    const turns = [
      { speaker: 'Ann Roe', text: 'I love Fellmaster.' },
      { speaker: 'Bob Lee', text: "I can't stand Fellmaster." },
    ];
    const items = [{ itemId: 'a', title: 'A', speakers: ['Ann Roe', 'Bob Lee'], advice: [], mentions: byRules(turns) }];
    const ask = (question) => listMentions(mentionsIntent(question), items);

    test('is neutral, and each side can be asked for', () => {
      expect(items[0].mentions).toMatchObject([
        { stance: 'neutral', opinions: [{ stance: 'praised' }, { stance: 'criticised' }] },
      ]);
      expect(ask('What did Bob dislike?')).toMatchObject({
        answer: "1 thing is criticised by name:\n- Fellmaster: “I can't stand Fellmaster.” (Bob Lee) [1]",
        entries: [{ name: 'Fellmaster' }],
        notices: [{ code: 'best_effort_list' }],
      });
    });

    test('is left to the passages for someone who voiced none, or does not speak', () => {
      expect([ask('What did Ann dislike?'), ask('What did Napoleon dislike?')]).toEqual([undefined, undefined]);
    });
  });
});

describe('a question', () => {
  test.each([
    ['What did they dislike?', 'criticised', []],
    ['what do they complain about', 'criticised', []],
    ["What didn't Maren like?", 'criticised', []],
    ['What did they like least?', 'criticised', []],
    ['Which tools were criticised in this episode?', 'criticised', ['product']],
    ['What did they like?', 'praised', []],
    ['List the books they loved', 'praised', ['book']],
  ])('"%s" asks what is %s', (question, stance, types) => {
    expect(mentionsIntent(question)).toMatchObject({ stance, types });
  });

  test.each([
    'Does Tobias like Fellmaster?',
    'What does Tobias like about Fellmaster?',
    "What's the sharpening tool the guest likes?",
    'Which cheese does she love?',
    'What was the winter like?',
    'What does a dull chain look like?',
    'Did Maren like the bee book they mentioned?',
    'Which felling tool do they recommend?',
    'What tools does Tobias recommend for splitting oak?',
  ])('"%s" asks for no list', (question) => expect(mentionsIntent(question)).toBeUndefined());
});

describe('a site without an address', () => {
  const sitesIn = (text) => byRules(text).filter(({ site }) => site);

  test.each([
    ["There's a site called Tide Watch, which I use.", ['Tide Watch']],
    ['I go to sites like Knotwise, Sail Masters and Ropery.', ['Knotwise', 'Ropery', 'Sail Masters']],
    ['I asked on Boatyard, which is a friendly forum, and on Reddit.', ['Boatyard', 'Reddit']],
    ['We use Hugo, which is a static site generator.', []],
    ['It is on the Fellmaster website.', []],
  ])('%s', (text, names) => {
    const sites = sitesIn(text);
    expect(sites.map(({ name }) => name).sort()).toEqual(names);
    // The type `website` promises an address, and none is made up.
    expect(sites.filter(({ type, url }) => type === 'website' || url)).toEqual([]);
  });
});

describe('show notes', () => {
  const linked = (text, notes) => addAddresses(byRules(text), noteLinks(notes), passagesOf(text));

  test('give their links as HTML, Markdown or plain text, and none but http', () => {
    const notes = `<p><a href="https://a.example/?x=1&amp;y=2">Tide <b>Watch</b></a> <a href="javascript:go()">Run</a></p>
      <p>Knots: <a href="https://b.example/knots">b.example/knots</a></p>
      See [Ropery](https://c.example) today. Sails - https://d.example/sails.`;
    expect(noteLinks(notes)).toEqual([
      { label: 'Tide Watch', url: 'https://a.example/?x=1&y=2' },
      { label: 'Knots', url: 'https://b.example/knots' },
      { label: 'Ropery', url: 'https://c.example/' },
      { label: 'Sails', url: 'https://d.example/sails' },
    ]);
  });

  test('give an address to what is said, even without its capitals, and add nothing that is not', async () => {
    const mentions = await linked(
      'I read a book called Salt Roads, and we use Knotwise. I look at harbour lights weekly too. Find me on Twitter.',
      `<a href="https://shop.example/salt">Salt Roads by Ines Vorak</a> <a href="https://www.knotwise.org">Our tool</a>
       <a href="https://hlw.example">Harbour Lights Weekly</a> <a href="https://unsaid.example">Never Spoken</a>
       <a href="https://twitter.com/maren">Twitter</a>`,
    );
    expect(fieldOf(mentions, 'url')).toStrictEqual({
      'Salt Roads': 'https://shop.example/salt',
      Knotwise: 'https://www.knotwise.org/',
      'Harbour Lights Weekly': 'https://hlw.example/',
      Twitter: undefined,
    });
    expect(fieldOf(mentions, 'site')).toMatchObject({ 'Salt Roads': false, Knotwise: true });
  });

  test('do not give a name the address of an article about it, or of a longer name', async () => {
    const notes = 'Knotwise: a first look - https://news.example/knots\nKnotwise by Example: https://examples.example';
    expect(await linked('We use Knotwise.', notes)).toEqual([
      expect.objectContaining({ name: 'Knotwise', url: undefined }),
    ]);
  });

  test('a site that is named and also spelled out is listed once', async () => {
    const mentions = await linked(
      'We use Knotwise and Ropery. It is at knotwise dot org.',
      'Ropery: https://ropes.example',
    );
    const { answer } = listMentions(mentionsIntent('List every website'), [
      { itemId: 'a', title: 'A', speakers: [], advice: [], mentions },
    ]);
    expect(answer).toMatch(/^2 websites are mentioned:\n- knotwise\.org \[1\]\n- Ropery \(ropes\.example\) \[2\]$/);
  });
});

describe('with the models', () => {
  let models;
  beforeAll(async () => (models = await openReaders()));
  afterAll(() => models.close());
  const refined = (text) => refineMentions(sentencesOf(passagesOf(text)), models.readers);

  test('names are found whole and typed where rules cannot tell', async () => {
    const text = [
      'The prize went to Thandeka Brightwater. Okonkwo came second, said the jury.',
      'The money came from the Harold and Edith Finch Foundation, and Victoria Insurance matched it.',
      'She writes Flemish poems in Ljutomer.',
    ];
    const types = {
      'Thandeka Brightwater': 'person',
      Okonkwo: 'person',
      'Harold and Edith Finch Foundation': 'organization',
      'Victoria Insurance': 'organization',
      Ljutomer: 'place',
    };
    expect(fieldOf(await refined(text), 'type')).toEqual(types);
    expect(fieldOf(byRules(text), 'type')).not.toMatchObject(types);
  });

  test('a loosely worded opinion counts when the judge agrees', async () => {
    const text = [
      'I must say that Cheapcut has given me nothing but problems.',
      'It is so frustrating to work with Cheapcut.',
      'I must say that Fellmaster does a really wonderful job.',
      'He asked about the best way to reach Logpile.',
    ];
    expect(withOpinions(byRules(text))).toEqual([]);
    expect(fieldOf(withOpinions(await refined(text)), 'stance')).toEqual({
      Cheapcut: 'criticised',
      Fellmaster: 'praised',
    });
  });
});
