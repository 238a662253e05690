// What the shared server holds. The episode comes with its transcript, so that every time in it is known.
import { column, pdfOf } from '../support/documents';
import { ffmpeg } from '../support/speech';

const CUE_SECONDS = 5;
export const EPISODE_SECONDS = 600;

export const LINES = {
  opening: { start: 0, text: 'Welcome to the lighthouse hour.' },
  website: { start: 95, text: 'The tide tables are all at example.org, and they are free.' },
  lens: { start: 305, text: 'The lens of the lighthouse weighs four tonnes and floats on mercury.' },
  misheard: { start: 400, text: 'The keeper polishes the grass every morning.' },
  closing: { start: 550, text: 'Mercury was dangerous, so most towers have replaced it with bearings.' },
};

const WEATHER = ['calm', 'foggy', 'windy', 'clear', 'wet', 'bitter', 'mild'];

function stamp(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(11, 23);
}

export function episodeTranscript(): string {
  const cues = Array.from({ length: EPISODE_SECONDS / CUE_SECONDS }, (_, cue) => {
    const start = cue * CUE_SECONDS;
    const text =
      Object.values(LINES).find((line) => line.start === start)?.text ??
      `On day ${cue} of the log the weather was ${WEATHER[cue % WEATHER.length]} until the evening.`;
    const speaker = Math.floor(cue / 3) % 2 === 0 ? 'Ines' : 'Tomas';
    return `${stamp(start)} --> ${stamp(start + CUE_SECONDS)}\n<v ${speaker}>${text}`;
  });
  return ['WEBVTT', ...cues].join('\n\n');
}

export function episodeAudio(): Promise<Buffer> {
  return ffmpeg(['-f', 'lavfi', '-i', `sine=r=8000:d=${EPISODE_SECONDS}`, '-b:a', '8k', '-f', 'mp3', '-']);
}

export const PDF_FACT = {
  page: 4,
  lines: ['A clay kiln must cool for eighteen hours before its', 'door is opened, or the glaze will crack.'],
};

export function handbook(): Promise<Uint8Array> {
  const pages = [
    column(['This handbook describes the pottery studio and its rules.']),
    column(['Aprons hang beside the sink and are washed on Fridays.']),
    column(['Scraps go into the blue bucket so that they can be used again.']),
    [...column(['Shelves are loaded from the bottom upwards.']), ...column(PDF_FACT.lines, { y: 620 })],
    column(['The last person to leave turns off the lights.']),
  ];
  return pdfOf(pages);
}

export const NOTES_FACT = 'The spare key to the boathouse is kept under the third flowerpot.';

export function longNotes(): string {
  const paragraphs = Array.from(
    { length: 200 },
    (_, index) => `Berth ${index} was inspected, and its ropes were found to be sound.`,
  );
  return paragraphs.toSpliced(170, 0, NOTES_FACT).join('\n\n');
}
