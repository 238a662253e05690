import { introducedNames } from '#libs/speakers/introductions';

/** Each line is `voice: words`, with a `?` after a voice that is in doubt. */
function namesIn(lines, { people = [], seconds = [100, 100], step = 5 } = {}) {
  const parsed = lines.map((line) => /^(\d)(\??): (.*)$/.exec(line));
  return introducedNames(
    parsed.map(([, , , text], index) => ({ text, start: index * step })),
    {
      voices: seconds.map((each) => ({ seconds: each })),
      voiceOf: parsed.map(([, voice]) => Number(voice)),
      isSure: parsed.map(([, , doubt]) => !doubt),
    },
    people,
  ).map((name) => name ?? null);
}

test.each([
  [
    ['0: Welcome to the show.', "0: I'm Ines Okafor.", "1: And I'm Tobias O'Neill."],
    ['Ines Okafor', "Tobias O'Neill"],
  ],
  [
    ["0: I'm your host, Ines Okafor, and this is Timber.", '1: My name is Tobias.'],
    ['Ines Okafor', 'Tobias'],
  ],
  [
    ['0: My guest today is Tobias Quill, a cooper.', '1: Thanks.'],
    [null, 'Tobias Quill'],
  ],
  [
    ['0: Our guest is Tobias Quill.', '1: Hi, my name is Tobias.'],
    [null, 'Tobias Quill'],
  ],
])('takes names from %j', (lines, names) => {
  expect(namesIn(lines)).toEqual(names);
});

test.each([
  ['a description', ["0: Well, I'm Irish American."]],
  ['a description after a greeting', ['0: Hello.', "0: I'm Irish American."]],
  ["someone else's name", ["0: Hi, I'm Ines Okafor's producer."]],
  ['reported speech', ['0: He came up and said, my name is Tobias Quill.']],
  ['reported speech in a sentence of its own', ['0: This is what she wrote.', '0: My name is Ines Okafor.']],
  ['a voice in doubt', ['0?: My name is Ines Okafor.']],
  ['two names in one voice', ['0: My name is Ines Okafor.', '0: My name is Tobias Quill.']],
  ['one name in two voices', ['0: My name is Ines Okafor.', '1: My name is Ines Okafor.']],
  ['two guests', ["0: I'm joined by Ines Okafor and Tobias Quill.", '1: Hello.']],
  ['two guests in a list', ["0: I'm joined by Ines Okafor, a forester, and Tobias Quill.", '1: Hello.']],
  ["another episode's guest", ['0: Next week my guest is Tobias Quill.', '1: Good.']],
  ['a guest who does not answer', ['1: Good.', '0: My guest is Tobias Quill.']],
  [
    "a host's guest, when the other host answers",
    ['0: Welcome.', '1: Hello all.', '0: Our guest is Tobias Quill.', '1: Good.'],
  ],
])('takes none from %s', (_, lines) => {
  expect(namesIn(lines)).toEqual([null, null]);
});

test('a guest is not named among three voices, nor anyone long after the opening', () => {
  expect(namesIn(['0: My guest is Tobias Quill.', '1: Hello.'], { seconds: [9, 9, 9] })).toEqual([null, null, null]);
  expect(namesIn(['0: Hello.', '1: My name is Tobias Quill.'], { step: 900 })).toEqual([null, null]);
});

test("the feed's people give the spelling and the surname, unless two of them fit", () => {
  const lines = ["0: I'm Innes Okafore.", "1: And I'm Tobias."];
  expect(namesIn(lines, { people: ['Inês Okafor', 'Tobias Quill'] })).toEqual(['Inês Okafor', 'Tobias Quill']);
  expect(namesIn(lines, { people: ['Tobias Reed', 'Tobias Quill'] })).toEqual([null, null]);
});
