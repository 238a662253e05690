import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PDFDocument, StandardFonts } from 'pdf-lib';
import { Corpus } from '../corpus.js';
import { withInstance } from '../instance.js';
import { report, seconds } from '../measure.js';

export async function pdf(folder) {
  const corpus = new Corpus(folder);
  await withInstance(async (earmark) => {
    for (const pages of [100, 1000]) {
      const path = join(earmark.folder, `${pages}.pdf`);
      writeFileSync(path, await typeset(corpus, pages));
      const taken = await seconds(async () => earmark.untilReady([await earmark.addFile(path)]));
      report(`A PDF of ${pages} pages, upload to ready`, taken, 's');
    }
  });
}

async function typeset(corpus, pages) {
  const document = await PDFDocument.create();
  const font = await document.embedFont(StandardFonts.TimesRoman);
  for (let page = 0; page < pages; page++) {
    const text = corpus
      .paragraphs(4)
      .join('\n\n')
      .replace(/[^\n -~]/g, ' ');
    document.addPage().drawText(text, { font, size: 11, lineHeight: 14, x: 70, y: 770, maxWidth: 450 });
  }
  return document.save();
}
