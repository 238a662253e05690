// A made-up show and two documents. Every episode has the same hosts, the same intro and the same advert.

type Turn = [speaker: string, ...sentences: string[]];

const INTRO: Turn[] = [
  [
    'Maren Holt',
    'Hello, and welcome to Back Lane Workshop.',
    'This is the programme where curious amateurs borrow a professional for an hour and ruin perfectly good materials.',
  ],
  ['Tobias Quill', 'Thanks for having me back, Maren.'],
];
const ADVERT: Turn = [
  'Maren Holt',
  'This episode is brought to you by Dozewell.',
  'A Dozewell mattress has seven layers of cooling foam, and the mattress arrives in a small box.',
  'I highly recommend the Dozewell mattress to anyone who sleeps badly.',
  'Get twenty percent off at dozewell dot com slash lane.',
];
const OUTRO: Turn = ['Maren Holt', "That's all for today, and thank you for listening."];

export const SECONDS_A_SENTENCE = 5;

function episode(...turns: Turn[]): Turn[] {
  return [...INTRO, ...turns.slice(0, 2), ADVERT, ...turns.slice(2), OUTRO];
}

export const EPISODES = {
  chainsaws: episode(
    [
      'Maren Holt',
      'Today we are talking about chainsaws, and how to cut firewood without losing a leg.',
      'How often should a chain be sharpened?',
    ],
    [
      'Tobias Quill',
      "That's a great question.",
      'Every time you fill the tank, give each tooth three strokes with a round file.',
      'A sharp chain throws square chips, and a blunt chain makes fine dust.',
      'I learned that from a book called The Patient Woodcutter by Alice Thornbury.',
      'I highly recommend it.',
    ],
    ['Maren Holt', 'What is kickback?'],
    [
      'Tobias Quill',
      'Kickback is the sudden upward jump of the bar when its tip touches wood.',
      'It causes most of the serious injuries, so never cut with the upper part of the tip.',
      'I recommend wearing protective trousers even for a single cut.',
    ],
    ['Maren Holt', 'Which saw do you use yourself?'],
    [
      'Tobias Quill',
      'I use a battery saw called the Fellmaster, which cost me 340 pounds.',
      'I gave up petrol saws in 2019 because the fumes gave me headaches.',
      "I wouldn't recommend Cheapcut, since its brake failed twice.",
    ],
    ['Maren Holt', 'And how long does firewood have to dry?'],
    [
      'Tobias Quill',
      'Oak needs two full summers, but ash is ready after one.',
      'Stack the logs off the ground with the bark facing up, and leave the sides open to the wind.',
      'There is a drying table for every species at woodstack.org, and my own notes are at example dot com slash saws.',
    ],
  ),
  felling: episode(
    ['Maren Holt', 'Today we are talking about felling a tree with a chainsaw.', 'Where do you begin?'],
    [
      'Tobias Quill',
      'You begin by planning an escape route, diagonally away from the direction of the fall.',
      'Then you cut a notch one fifth of the way through the trunk.',
    ],
    ['Maren Holt', 'What stops the tree from going the wrong way?'],
    [
      'Tobias Quill',
      'The hinge does, which is the strip of wood that you leave uncut behind the notch.',
      'Keep the chain sharp and watch for kickback when you plunge the bar into the trunk.',
      'Winter is the best season for felling, because the sap is low and the firewood dries sooner.',
      'You can book a training day at woodstack.org.',
    ],
  ),
  cheese: episode(
    ['Maren Holt', 'Today we are talking about making cheese in an ordinary kitchen.', 'What kind of milk works?'],
    [
      'Tobias Quill',
      'Any whole milk will do, as long as it has not been heated to a very high temperature.',
      'Warm the milk to 32 degrees before you stir in the rennet.',
    ],
    ['Maren Holt', 'Why did my last batch turn out rubbery?'],
    [
      'Tobias Quill',
      'You probably added too much rennet, or stirred the curd too hard.',
      'Cut the curd into cubes, and let it rest for ten minutes so that the whey can drain.',
      'Do not pour the whey away, because it makes very good bread.',
      'My favourite book is Curds for Beginners, and the recipes are on curdclub dot net.',
    ],
  ),
};

/** Quick questions with short replies, as at a surgery. */
export const INTAKE: Turn[] = [
  ['Vet', 'How old is Biscuit?'],
  ['Owner', 'Nine.'],
  ['Vet', 'Any vomiting?'],
  ['Owner', 'No.'],
  ['Vet', 'Has he been limping? Or stiff in the mornings?'],
  ['Owner', 'A little, yes.'],
  ['Vet', 'Does he take any tablets?'],
  ['Owner', 'No.'],
  ['Vet', 'And what about his vaccinations?'],
  ['Owner', 'They are all up to date.'],
  ['Vet', 'Have you seen any blood in his urine?'],
  ['Owner', 'Never.'],
  ['Vet', 'Any blood on his gums?'],
  ['Owner', 'Yes, on Tuesday.'],
  ['Vet', 'Do you walk him every day.'],
  ['Owner', 'Twice.'],
];

export function toVtt(turns: Turn[]): string {
  const clock = (seconds: number) => new Date(seconds * 1000).toISOString().slice(11, 23);
  const cues = turns
    .flatMap(([speaker, ...sentences]) => sentences.map((sentence) => `<v ${speaker}>${sentence}`))
    .map((cue, index) => `${clock(index * SECONDS_A_SENTENCE)} --> ${clock((index + 1) * SECONDS_A_SENTENCE)}\n${cue}`);
  return ['WEBVTT', ...cues].join('\n\n');
}

export function secondOf(turns: Turn[], words: string): number {
  return SECONDS_A_SENTENCE * turns.flatMap(([, ...sentences]) => sentences).findIndex((text) => text.includes(words));
}

export const LIGHTHOUSE = `The Skarrow Point lighthouse stands on a granite reef two miles off the village of Penhallow. It was built after the steamer Cordelia sank there in 1871 with the loss of forty-three lives. The engineer, Edwina Marsh, had never designed a tower before. She chose interlocking blocks so that the waves could not lift any one stone out of the wall.

Work began in 1874 and took six summers, since the reef is dry for only three hours at each low tide. The tower is 38 metres tall and has 171 steps. Its lens was made in Paris and floats on a bath of mercury, which lets one finger turn it. The lamp first burned whale oil, then paraffin, and has been electric since 1952.

Three keepers lived in the tower at a time, each staying for eight weeks. They were forbidden to keep alcohol or dogs. In fog they fired a small cannon every five minutes, until a horn replaced it. The last keeper, Samuel Okafor, left in 1996, when the light was automated.

Today the tower belongs to the Penhallow Harbour Trust. Visitors can land between May and September if the sea is calm, and a ticket costs twelve pounds. Grey seals breed on the reef in autumn. The greatest threat to the building is salt, which rusts the iron pins of the gallery.`;

export const GERMAN = `Der Sauerteig braucht Wärme und Geduld. Man füttert ihn jeden Morgen mit Roggenmehl und lauwarmem Wasser. Nach fünf Tagen riecht er angenehm säuerlich und wirft Blasen.

Das Brot wird bei 230 Grad gebacken. Eine Schale mit Wasser im Ofen sorgt für eine knusprige Kruste. Vor dem Anschneiden muss der Laib einen ganzen Tag ruhen.`;

export async function addEpisodes(api, collectionId: string) {
  const added = {};
  for (const [name, turns] of Object.entries(EPISODES)) {
    added[name] = await api.upload(`${name}.vtt`, toVtt(turns), { collectionId, title: `On ${name}` });
  }
  for (const name of Object.keys(added)) added[name] = await api.ready(added[name]);
  return added;
}
