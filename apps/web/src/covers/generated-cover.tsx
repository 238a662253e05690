import type { ReactNode } from 'react';

/** Ground, figure and accent. */
const PALETTES = [
  ['#17493f', '#8fd6bd', '#ffcb3d'],
  ['#f0b429', '#4a2c0a', '#fff6dc'],
  ['#23366b', '#a9bdf5', '#ff9f80'],
  ['#d9583b', '#ffe1cf', '#43160c'],
  ['#4b2a55', '#e3b7e8', '#ffcb3d'],
  ['#bfdccb', '#17493f', '#d9583b'],
  ['#146c7c', '#b9ecec', '#ffe08a'],
  ['#f1c9c0', '#7a2635', '#23366b'],
] as const;

/** Numbers from 0 to 1 that depend only on the seed, so that a cover never changes. */
function numbersFrom(seed: string): () => number {
  let state = 0x811c9dc5;
  for (const character of seed) state = Math.imul(state ^ character.charCodeAt(0), 0x01000193);
  return () => {
    state = Math.imul(state, 1664525) + 1013904223;
    return (state >>> 0) / 2 ** 32;
  };
}

interface Drawing {
  next: () => number;
  accent: string;
}

function waveform({ next, accent }: Drawing): ReactNode {
  const marked = 1 + Math.floor(next() * 4);
  return [0.35, 0.8, 1, 1, 0.8, 0.35].map((envelope, bar) => {
    const reach = 2 + envelope * (5 + next() * 21);
    return (
      <path
        key={bar}
        d={`M${20 + bar * 12} ${55 - reach}v${reach * 2}`}
        strokeWidth={6.5}
        stroke={bar === marked ? accent : undefined}
      />
    );
  });
}

function textLines({ next, accent }: Drawing): ReactNode {
  const marked = 1 + Math.floor(next() * 4);
  return [0, 1, 2, 3, 4].map((line) => (
    <path
      key={line}
      d={`M20 ${28 + line * 12.5}h${line === 0 ? 28 : 34 + next() * 26}`}
      strokeWidth={5.5}
      stroke={line === marked ? accent : undefined}
    />
  ));
}

function ripples({ next, accent }: Drawing): ReactNode {
  const [x, y, marked] = [10 + next() * 14, 76 + next() * 14, 1 + Math.floor(next() * 3)];
  return [0, 1, 2, 3, 4].map((ring) => (
    <circle
      key={ring}
      cx={x}
      cy={y}
      r={3 + ring * 13}
      strokeWidth={7 - ring * 1.3}
      stroke={ring === marked ? accent : undefined}
    />
  ));
}

const DRAWINGS = { episode: waveform, document: textLines, collection: ripples };

interface GeneratedCoverProps {
  kind: keyof typeof DRAWINGS;
  id: string;
  /** A collection and its items share their colours. */
  collectionId: string;
}

export function GeneratedCover({ kind, id, collectionId }: GeneratedCoverProps): ReactNode {
  const [ground, figure, accent] = PALETTES[Math.floor(numbersFrom(collectionId)() * PALETTES.length)] ?? PALETTES[0];
  return (
    <svg
      viewBox="0 0 100 100"
      aria-hidden
      className="size-full [clip-path:polygon(0_0,76%_0,100%_24%,100%_100%,0_100%)]"
    >
      <rect width="100" height="100" fill={ground} />
      <g fill="none" stroke={figure} strokeLinecap="round">
        {DRAWINGS[kind]({ next: numbersFrom(id), accent })}
      </g>
      <path d="M76 0l24 24H83a7 7 0 0 1-7-7Z" fill={figure} />
    </svg>
  );
}
