const LINES = {
  rms: [
    'Hello and welcome, my name is David Miller.',
    'How long does the oak have to dry before you can use it?',
    'And where do you sell the barrels that you make?',
  ],
  slt: [
    'The oak has to dry in the yard for two full summers.',
    'We sell most of them to a brewery down by the river.',
    'It takes about a week to finish a single barrel.',
  ],
  awb: [
    'I have been buying those barrels for twenty years.',
    'The beer tastes much better after a winter in the wood.',
    'We keep them in a cold cellar under the old mill.',
  ],
  kal16: [
    'The weather tomorrow will be bright and very cold.',
    'There may be some snow on the hills in the evening.',
    'The roads should be clear again by the morning.',
  ],
};

/** A script in which the voices take turns, three times round. Every second sound is a pause. */
export const conversation = (...voices) =>
  [0, 1, 2].flatMap((round) => voices.flatMap((voice) => [{ say: LINES[voice][round], voice }, { silence: 0.7 }]));
