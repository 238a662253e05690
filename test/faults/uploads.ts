import { readFileSync } from 'node:fs';
import { form } from '../support/api';
import { pdfOf, pictureOf, zipOf } from '../support/documents';

const sample = (name) => readFileSync(new URL(`../../samples/${name}`, import.meta.url));
const notes = (subject, count) =>
  Array.from(
    { length: count },
    (_, day) => `On day ${day} the ${subject} of hive ${day % 7} weighed ${day * 3} grams.`,
  ).join(' ');

/** A document that takes a moment to arrive. */
export function slowPage(_request, response) {
  const text = notes('comb', 40);
  response.writeHead(200, { 'content-type': 'text/plain', 'content-length': text.length }).write(text.slice(0, 500));
  setTimeout(() => response.end(text.slice(500)), 600);
}

/** For each moment at which a fault can strike, a request whose work spends some time there. */
export async function uploadsFor(siteUrl) {
  const archive = await zipOf(
    Object.fromEntries(['wax', 'pollen', 'brood'].map((name) => [`${name}.txt`, notes(name, 20)])),
  );
  const scan = await pdfOf(['wax', 'pollen', 'brood'].map((name) => ({ scan: pictureOf([notes(name, 1)]) })));
  const file = (name) => (collectionId) => ['/items', form({ collectionId, file: [name, sample(name)] })];
  return {
    upload: (collectionId) => ['/items', form({ collectionId, file: ['honey.txt', notes('honey', 30)] })],
    batch: (collectionId) => ['/batches', form({ collectionId, files: ['notes.zip', archive] })],
    download: (collectionId) => ['/items', { collectionId, url: `${siteUrl}/comb.txt` }],
    extract: file('5-beekeeping-calendar.pdf'),
    ocr: (collectionId) => ['/items', form({ collectionId, file: ['scan.pdf', scan] })],
    transcribe: file('4-bicycle-repair.mp3'),
    index: (collectionId) => ['/items', { collectionId, title: 'Frames', text: notes('frame', 150) }],
  };
}
