// Remakes `samples/` from `sample-texts.js`. It needs an ffmpeg built with flite, as Debian's is.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PDFDocument, StandardFonts } from 'pdf-lib';
import { EPISODES, LEAFLET } from './sample-texts.js';

const FOLDER = fileURLToPath(new URL('../samples', import.meta.url));
const VOICES = ['awb', 'rms'];
const PCM = ['-f', 's16le', '-ar', '16000', '-ac', '1'];
const PAUSE = Buffer.alloc(16_000);

const scratch = mkdtempSync(join(tmpdir(), 'earmark-samples-'));
const ffmpeg = (args, input) =>
  execFileSync('ffmpeg', ['-v', 'error', '-y', ...args], { cwd: scratch, input, maxBuffer: 1 << 28 });

function speak(words, turn) {
  // ffmpeg 5 reads past the end of a text file that has no terminator.
  writeFileSync(join(scratch, 'words'), `${words}\0`);
  return ffmpeg(['-f', 'lavfi', '-i', `flite=textfile=words:voice=${VOICES[turn % VOICES.length]}`, ...PCM, '-']);
}

function writeEpisode({ file, title, date, turns }) {
  const sound = Buffer.concat(
    turns.flatMap((words, turn) => words.split(/(?<=[.?]) /).flatMap((sentence) => [speak(sentence, turn), PAUSE])),
  );
  const tags = Object.entries({ title, date, comment: 'Synthetic voices' }).flatMap(([name, value]) => [
    '-metadata',
    `${name}=${value}`,
  ]);
  ffmpeg([...PCM, '-i', '-', ...tags, '-b:a', '48k', join(FOLDER, file)], sound);
}

function wrap(text, font, size, width) {
  const lines = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && font.widthOfTextAtSize(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

async function writeLeaflet({ file, title, pages }) {
  const pdf = await PDFDocument.create({ updateMetadata: false });
  pdf.setTitle(title);
  const [body, bold] = [
    await pdf.embedFont(StandardFonts.TimesRoman),
    await pdf.embedFont(StandardFonts.HelveticaBold),
  ];
  for (const [heading, ...paragraphs] of pages) {
    const page = pdf.addPage([420, 595]);
    page.drawText(heading, { x: 50, y: 520, size: 22, font: bold });
    let y = 485;
    for (const lines of paragraphs.map((paragraph) => wrap(paragraph, body, 13, 320))) {
      page.drawText(lines.join('\n'), { x: 50, y, size: 13, lineHeight: 18, font: body });
      y -= lines.length * 18 + 14;
    }
  }
  writeFileSync(join(FOLDER, file), await pdf.save());
}

mkdirSync(FOLDER, { recursive: true });
EPISODES.forEach(writeEpisode);
await writeLeaflet(LEAFLET);
rmSync(scratch, { recursive: true });
