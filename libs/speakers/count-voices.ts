// Figures here were measured on three interviews between four people, and on seven synthetic voices.
import { agglomerate, type Cluster, clusterOf, indexOfBest, joined, settled, trueLikeness } from './clusters.js';
import type { Utterance } from './voice-print.js';

export interface FoundVoices {
  speakers: Cluster[];
  /** Voices that are plainly nobody's among the speakers, and say too little to be one: adverts, clips and songs. */
  passing: Cluster[];
}

/** Two people came to 0.83 at most, and the halves of one person's speech to 0.98 at least. */
const SAME_VOICE = 0.91;
/** Tried in turn when more people are said to speak than were found. */
const STRICTER = [0.93, 0.95, 0.97, 0.99];
/** A laugh or a whisper is unlike its speaker, so a voice with `s` seconds has to differ by this over `s` more. */
const DOUBT = 0.5;
/** Such moods add up in a long talk, and came to 0.86. So a voice with a small share of another's speech must differ more. */
const MOOD = { share: 0.1, doubt: 0.07 };
/** A speaker has this share of the speech, or else says more than an advert does. */
const LEAST = { share: 0.02, seconds: 90 };
/** The others are passing only if they are less like each speaker than this, as most pairs of people were. */
const STRANGER = 0.8;
const MOST_SPEAKERS = 12;

export function countVoices(utterances: readonly Utterance[], count?: number): FoundVoices {
  const singles = utterances.map((utterance) => clusterOf([utterance]));
  let voices = distinctVoices(singles, SAME_VOICE);
  for (const threshold of STRICTER) if (voices.length < (count ?? 0)) voices = distinctVoices(singles, threshold);

  const total = voices.reduce((sum, { evidence }) => sum + evidence, 0);
  const major = voices.filter(({ evidence }) => evidence >= Math.min(LEAST.share * total, LEAST.seconds)).length;
  const kept = Math.max(count ?? 1, Math.min(major, MOST_SPEAKERS));
  const speakers = agglomerate(voices.slice(0, kept), easeOfJoining, (_, left) => left > (count ?? kept));
  const isStranger = (voice: Cluster): boolean => speakers.every((speaker) => trueLikeness(speaker, voice) < STRANGER);
  return { speakers, passing: voices.slice(kept).filter(isStranger) };
}

/** Whoever says most comes first. */
function distinctVoices(singles: readonly Cluster[], threshold: number): Cluster[] {
  const bySize = (a: Cluster, b: Cluster): number => b.evidence - a.evidence;
  const clusters = agglomerate(singles, trueLikeness, (best) => best >= threshold);
  const voices: Cluster[] = [];
  for (const cluster of settled(clusters).sort(bySize)) {
    const index = indexOfBest(voices, (voice) => trueLikeness(voice, cluster));
    const nearest = voices[index];
    if (nearest && trueLikeness(nearest, cluster) >= threshold - doubtOf(cluster, nearest))
      voices[index] = joined(nearest, cluster);
    else voices.push(cluster);
  }
  return settled(voices).sort(bySize);
}

function doubtOf({ evidence }: Cluster, larger: Cluster): number {
  return Math.max(DOUBT / evidence, evidence < MOOD.share * larger.evidence ? MOOD.doubt : 0);
}

/** Ward's measure, by which an advert joins a host sooner than two hosts become one. */
function easeOfJoining(a: Cluster, b: Cluster): number {
  return ((trueLikeness(a, b) - 1) * a.evidence * b.evidence) / (a.evidence + b.evidence);
}
