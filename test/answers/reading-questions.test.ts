import { judge, readQuestions } from '#libs/answers/evaluation';
import { standaloneQuestion } from '#libs/answers/follow-up';
import { intentOf } from '#libs/answers/intent';
import { soughtBy } from '#libs/answers/question';
import { parseCsv } from '#libs/extract/csv-table';

describe('the intent of a question', () => {
  test.each([
    ['give me every website they mentioned', { types: ['website'], recommended: false, qualifiers: [] }],
    ['What links were shared in this episode?', { types: ['website'], qualifiers: [] }],
    ['any books?', { types: ['book'] }],
    ['List all the books and tools', { types: ['book', 'product'] }],
    ['What book did she recommend?', { types: ['book'], recommended: true }],
    ['Who is mentioned?', { types: ['person'] }],
    ['What did Ines recommend?', { types: [], recommended: true, qualifiers: ['ines'] }],
    ['Which books about design are mentioned?', { types: ['book'], qualifiers: ['design'] }],
    ['Which websites are named in this book?', { types: ['website'], qualifiers: [] }],
    ['What tools do they use?', { types: ['product'], qualifiers: [] }],
    ['What was the name of the book he mentioned about bees?', { types: ['book'], qualifiers: ['bees'] }],
    ['Welche Bücher wurden erwähnt?', { types: ['book'], qualifiers: [] }],
  ])('"%s" asks for mentions', (question, expected) => {
    expect(intentOf(question)).toMatchObject({ kind: 'mentions', ...expected });
  });

  test.each([
    'Summarise',
    'Can you summarize this episode in 5 sentences?',
    "What's this about?",
    'tl;dr',
    'What are the main points?',
    'What topics do they cover?',
    'Fasse die Folge zusammen',
    '总结一下',
  ])('"%s" asks for a summary', (question) => expect(intentOf(question)).toEqual({ kind: 'summary' }));

  test('a list of anything else keeps its subject', () => {
    expect(intentOf('List all of the side effects.')).toEqual({ kind: 'list', subject: 'side effects' });
    expect(intentOf('What films did they mention?')).toEqual({ kind: 'list', subject: 'films' });
  });

  test.each([
    ['who is the guest', 'guest'],
    ["Who are today's guests on the show?", 'guest'],
    ['Who hosts this?', 'host'],
    ["Who's speaking?", undefined],
    ['Who is on this episode?', undefined],
  ])('"%s" asks who takes part', (question, role) => expect(intentOf(question)).toEqual({ kind: 'speakers', role }));

  test.each([
    'Which episodes talk about rye bread?',
    'is there an episode on rye bread',
    'Recommend an episode about rye bread',
  ])('"%s" asks for items', (question) => expect(intentOf(question)).toEqual({ kind: 'items', subject: 'rye bread' }));

  test.each([
    ['What did ines say about rye?', { text: 'rye', speaker: 'Ines Vale' }],
    ["What's Tom Reed's take on rye?", { text: 'rye', speaker: 'Tom Reed' }],
    ['What was the story about rye?', { text: 'rye' }],
    ['What did Tom say about rye?', { text: 'What did Tom say about rye?' }],
    ['What did Luther say about rye?', { text: 'What did Luther say about rye?' }],
  ])('"%s" is put to one speaker only if it names exactly one', (question, sought) => {
    expect(soughtBy(question, ['Ines Vale', 'Tom Reed', 'Tom Ash'])).toEqual(sought);
  });

  test.each([
    'Summarise the discussion about pricing',
    'What books did Marco Polo write?',
    'What did they say about the book?',
    'What is the book about bees called?',
    'Why do people recommend oak?',
    'Which people settled the island?',
    'Do all bees sting?',
    'Who recommended it?',
    'Who hosted the 1908 Olympics?',
    'What tools did the Romans use?',
    'What is the website built with?',
  ])('"%s" is an ordinary question', (question) => expect(intentOf(question)).toEqual({ kind: 'question' }));
});

describe('a follow-up', () => {
  const previous = { question: 'What is a sourdough starter?', entries: ['Dune', 'Emma'] };

  test.each([
    ['and what did she say about that?', 'What is said about sourdough starter?'],
    ['Tell me more', 'What is said about sourdough starter?'],
    ['How often should I feed it?', 'How often should I feed it? (sourdough starter)'],
    ['Who wrote the second one?', 'Who wrote Emma?'],
  ])('"%s" takes over the subject', (question, standalone) => {
    expect(standaloneQuestion(question, previous)).toBe(standalone);
  });

  test.each([
    'How hot should the oven be?',
    'What about bicycles?',
    'Is it true that cold kitchens slow the dough rising overnight?',
  ])('"%s" changes the subject', (question) => expect(standaloneQuestion(question, previous)).toBe(question));

  test.each([
    ['and Tom?', 'What did Tom say about rye?'],
    ['What about spelt flour?', 'What did Ines say about spelt flour?'],
    ['tell me more', 'What did Ines say about rye?'],
    ['Thanks!', 'Thanks!'],
  ])('"%s" follows what one speaker said', (question, standalone) => {
    expect(standaloneQuestion(question, { question: 'What did Ines say about rye?' }, ['Ines Vale', 'Tom Reed'])).toBe(
      standalone,
    );
  });

  test('takes "he" for the one entry of a list, and finds no subject in a summary', () => {
    expect(standaloneQuestion('Where does he work?', { question: 'Who is the guest?', entries: ['Tom Reed'] })).toBe(
      'Where does Tom Reed work?',
    );
    expect(standaloneQuestion('Tell me more', { question: 'Summarise' })).toBe('Tell me more');
  });
});

describe('a file of questions to score', () => {
  test.each([
    ['ask,expect\nWhy?,because', 'must name the columns'],
    ['question,answer', 'no questions'],
    ['question,answer\n,because', 'Row 2 needs a question'],
    ['question,answer\nWhy?,so\nIf so, why?,because', 'Row 3 has more cells'],
  ])('%j is refused', (csv, message) => expect(() => readQuestions(parseCsv(csv))).toThrow(message));

  test('counts an answer only as whole words near the start', () => {
    const verdict = (answer) =>
      judge({ row: 2, question: 'Where?', answers: ['Café Rouge', '1'] }, { answered: true, answer });
    expect(verdict('At the cafe rouge. [2]')).toBe('right');
    expect(verdict('In room 12. [1]')).toBe('wrong');
    expect(verdict(`${'well '.repeat(80)}Café Rouge`)).toBe('buried');
  });
});
