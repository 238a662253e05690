// Figures here were measured on three interviews between four people, and on seven synthetic voices.
import { likeness, meanPrint, type Utterance, type VoicePrint } from './voice-print.js';

/** Utterances that are taken to be in one voice. */
export interface Cluster {
  members: Utterance[];
  print: VoicePrint;
  /** The seconds of sound that the print rests on. */
  evidence: number;
}

/** A print of `s` seconds lies at a cosine of about 1 / √(1 + NOISE / s) from its speaker's true one. */
const NOISE = 0.55;
/** One sentence is said in one mood, so its print gets no truer after this long. */
const MOST_EVIDENCE = 4;

export function clusterOf(members: Utterance[]): Cluster {
  const weights = members.map(({ seconds }) => Math.min(MOST_EVIDENCE, seconds));
  const prints = members.map(({ print }) => print);
  return { members, print: meanPrint(prints, weights), evidence: weights.reduce((sum, weight) => sum + weight, 0) };
}

export function joined(a: Cluster, b: Cluster): Cluster {
  return clusterOf([...a.members, ...b.members]);
}

/** How alike two voices would be with no end of speech from each. One threshold then serves a sentence and an hour. */
export function trueLikeness(a: Cluster, b: Cluster): number {
  return likeness(a.print, b.print) * Math.sqrt((1 + NOISE / a.evidence) * (1 + NOISE / b.evidence));
}

/** Joins the pair with the best score again and again, for as long as `goesOn` says. */
export function agglomerate(
  start: readonly Cluster[],
  score: (a: Cluster, b: Cluster) => number,
  goesOn: (best: number, count: number) => boolean,
): Cluster[] {
  const clusters = [...start];
  const scores = clusters.map((a, i) => Float32Array.from(clusters.slice(0, i), (b) => score(a, b)));
  let alive = clusters.map((_, index) => index);
  while (alive.length > 1) {
    let [best, kept, gone] = [-Infinity, 0, 0];
    for (const i of alive) {
      const row = scores[i]!;
      for (const j of alive) {
        if (j >= i) break;
        if (row[j]! > best) [best, kept, gone] = [row[j]!, j, i];
      }
    }
    if (!goesOn(best, alive.length)) break;
    clusters[kept] = joined(clusters[kept]!, clusters[gone]!);
    alive = alive.filter((index) => index !== gone);
    for (const other of alive.filter((index) => index !== kept))
      scores[Math.max(kept, other)]![Math.min(kept, other)] = score(clusters[kept]!, clusters[other]!);
  }
  return alive.map((index) => clusters[index]!);
}

export function indexOfBest<Each>(all: readonly Each[], score: (each: Each) => number): number {
  const scores = all.map(score);
  return scores.indexOf(Math.max(...scores));
}

/** Moves each utterance to the voice that it is most like, now that the voices are known. */
export function settled(clusters: readonly Cluster[]): Cluster[] {
  const members = clusters.map((): Utterance[] => []);
  for (const utterance of clusters.flatMap((cluster) => cluster.members))
    members[indexOfBest(clusters, ({ print }) => likeness(print, utterance.print))]!.push(utterance);
  return members.filter(({ length }) => length > 0).map(clusterOf);
}
