import { type Cluster, clusterOf, indexOfBest, trueLikeness } from './clusters.js';
import { countVoices } from './count-voices.js';
import { likeness, type Utterance, type VoicePrint } from './voice-print.js';

export interface Voices {
  /** In the order in which they first speak. `seconds` is the sound that a print rests on. */
  voices: { print: VoicePrint; seconds: number }[];
  /** For each sentence, its place in `voices`. Undefined for a voice that is only passing. */
  voiceOf: (number | undefined)[];
  /** Whether a sentence is so plainly in its voice that a name may be taken from it. */
  isSure: boolean[];
}

/** Shorter prints say more of the words than of the speaker, so voices are not founded on them. */
const TELLING_SECONDS = 1.5;
/** Voices are found among this many sentences, spread over the recording, so the work does not grow with its length. */
const MOST_COMPARED = 800;
/** "Yes" is more likely from someone who is in the exchange. Their likeness gains this, over its seconds. */
const NEARBY = { sentences: 4, gain: 0.03 };
const SURE = { seconds: 0.8, likeness: 0.88, lead: 0.05 };

/** `utterances` are a recording's sentences in order, undefined where one had no sound. */
export function groupVoices(utterances: readonly (Utterance | undefined)[], count?: number): Voices {
  const { speakers, passing } = countVoices(foundingSample(utterances), count);
  const all = [...speakers, ...passing];
  const nearest = (among: readonly Cluster[], score: (voice: Cluster) => number): Cluster | undefined =>
    among[indexOfBest(among, score)];
  const told = utterances.map((each) => isTelling(each) && nearest(all, ({ print }) => likeness(print, each.print)));

  const heard = utterances.map((utterance, index) => {
    const around = told.slice(Math.max(0, index - NEARBY.sentences), index + NEARBY.sentences + 1);
    const candidates = all.filter((voice) => speakers.includes(voice) || around.includes(voice));
    const guess = ({ print, seconds }: Utterance): Cluster | undefined =>
      nearest(
        candidates,
        (voice) => likeness(voice.print, print) + (around.includes(voice) ? NEARBY.gain / seconds : 0),
      );
    return told[index] || (utterance && guess(utterance));
  });
  // A word that was given no time of its own lies within its neighbour's.
  const chosen = heard.map((voice, index) => voice ?? heard[index - 1] ?? heard[index + 1]);

  const order = [...new Set(chosen)].filter((voice): voice is Cluster => speakers.includes(voice!));
  return {
    voices: order.map(({ print, evidence }) => ({ print, seconds: evidence })),
    voiceOf: chosen.map((voice) => (voice && order.includes(voice) ? order.indexOf(voice) : undefined)),
    isSure: utterances.map((utterance, index) => isPlainlyIn(chosen[index], utterance, all)),
  };
}

function isTelling(utterance: Utterance | undefined): utterance is Utterance {
  return utterance !== undefined && utterance.seconds >= TELLING_SECONDS;
}

function foundingSample(utterances: readonly (Utterance | undefined)[]): Utterance[] {
  const telling = utterances.filter(isTelling);
  const usable = telling.length > 0 ? telling : utterances.filter((utterance) => utterance !== undefined);
  const size = Math.min(MOST_COMPARED, usable.length);
  return Array.from({ length: size }, (_, index) => usable[Math.floor((index * usable.length) / size)]!);
}

function isPlainlyIn(voice: Cluster | undefined, utterance: Utterance | undefined, all: readonly Cluster[]): boolean {
  if (!voice || !utterance || utterance.seconds < SURE.seconds) return false;
  const alone = clusterOf([utterance]);
  const own = trueLikeness(voice, alone);
  return own >= SURE.likeness && all.every((other) => other === voice || own - trueLikeness(other, alone) >= SURE.lead);
}
