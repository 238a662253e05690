import { createCanvas } from '@napi-rs/canvas';
import { PDFString } from 'pdf-lib';
import tiff from 'utif2';
import { column, pdfOf, pictureOf, useReader } from '../support/documents';

const { read, texts } = useReader();

/** Written by hand, for what pdf-lib will not write. Viewers rebuild the missing cross-reference table. */
function rawPdf({ text = '(Hello)', toUnicode = '', trailer = '' }): Buffer {
  const stream = (body: string): string => `<</Length ${body.length}>>\nstream\n${body}\nendstream`;
  const objects = [
    '<</Type/Catalog/Pages 2 0 R>>',
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    '<</Type/Page/Parent 2 0 R/MediaBox[0 0 612 792]/Contents 4 0 R/Resources<</Font<</F 5 0 R>>>>>>',
    stream(`BT /F 12 Tf 72 500 Td ${text} Tj ET`),
    '<</Type/Font/Subtype/Type1/BaseFont/Helvetica/ToUnicode 6 0 R>>',
    stream(`1 begincodespacerange <00> <ff> endcodespacerange 2 beginbfchar ${toUnicode} endbfchar`),
  ];
  const body = objects.map((object, index) => `${index + 1} 0 obj\n${object}\nendobj\n`).join('');
  return Buffer.from(`%PDF-1.4\n${body}trailer\n<</Root 1 0 R${trailer}>>\n%%EOF`);
}

describe('text', () => {
  it('spells out ligatures, and drops NUL from text and title', async () => {
    const pdf = rawPdf({
      text: '(The oXce is openY today)',
      toUnicode: '<58> <fb03> <59> <0000> ',
      trailer: '/Info<</Title<feff0041000000620063>>>',
    });
    expect(await read('a.pdf', pdf)).toMatchObject({ title: 'Abc', segments: [{ text: 'The office is open today' }] });
  });

  it('puts Hebrew words that were drawn from the left in the order of reading', async () => {
    const pdf = rawPdf({ text: '(XY) Tj /F 11 Tf 21 0 Td (YY)', toUnicode: '<58> <05d0> <59> <05d1>' });
    expect(await texts('a.pdf', pdf)).toEqual(['בב בא']);
  });

  it('joins split words, and keeps the hyphens that belong', async () => {
    const lines = [
      'The long-term study of the harbour gave infor-',
      'mation on tides, and its authors took a long-',
      'term view of the well-',
      'known problem of silt in the years pre-',
      'and post-war along the whole of the Anglo-',
      'Scottish coast.',
    ];
    expect(await texts('a.pdf', await pdfOf([column(lines)]))).toEqual([
      'The long-term study of the harbour gave information on tides, and its authors took a long-term view of the ' +
        'well-known problem of silt in the years pre- and post-war along the whole of the Anglo-Scottish coast.',
    ]);
  });

  it('gives a word split over two pages to the first', async () => {
    const pdf = await pdfOf([column(['They rebuilt the light-']), column(['house in spring.'])]);
    expect((await read('a.pdf', pdf)).segments).toEqual([
      { text: 'They rebuilt the lighthouse', page: 1 },
      { text: 'in spring.', page: 2 },
    ]);
  });

  const left = column([
    'The keeper climbed the stairs each',
    'evening to light the lamp and then',
    'wound the clockwork that turned it',
    'until the sun rose over the bay and',
  ]);
  const right = column(
    [
      'the boats came home with the tide,',
      'low in the water and followed by all',
      'the gulls of the northern shore as far',
      'as the quay.',
    ],
    { x: 320 },
  );

  it.each([
    ['one after the other', [...left, ...right]],
    ['straight across', left.flatMap((line, index) => [line, ...right.slice(index, index + 1)])],
    ['right before left', [...right, ...left]],
  ])('reads two columns drawn %s in order', async (_order, lines) => {
    expect(await texts('a.pdf', await pdfOf([lines]))).toEqual([[...left, ...right].map(({ text }) => text).join(' ')]);
  });

  it("keeps a table's rows", async () => {
    const table = [...column(['Port', 'Oban', 'Wick', 'Ayr']), ...column(['Boats', '12', '7', '30'], { x: 200 })];
    const pdf = await pdfOf([table.toSorted((a, b) => a.y - b.y)]);
    expect(await texts('a.pdf', pdf)).toEqual(['Port | Boats', 'Oban | 12', 'Wick | 7', 'Ayr | 30']);
  });

  it('keeps a running header once, and drops page numbers', async () => {
    const bodies = ['Herring came first.', 'Then came cod.', 'Now it is crab.'];
    const pages = bodies.map((text, index) => [
      { text: 'Harbour Board Report', y: 40 },
      { text, y: 200 },
      { text: `Page ${index + 1} of 3`, y: 760 },
    ]);
    expect(await texts('a.pdf', await pdfOf(pages))).toEqual(['Harbour Board Report', ...bodies]);
  });

  it('keeps a first line that differs from page to page only by its number', async () => {
    const lines = [1, 2, 3].map((number) => `Crate ${number} holds rope.`);
    expect(await texts('a.pdf', await pdfOf(lines.map((text) => [{ text, y: 50 }])))).toEqual(lines);
  });

  it('takes sections from large type', async () => {
    const pdf = await pdfOf([[{ text: 'Tides', y: 170, size: 16 }, ...column(['They turn twice a day.'])]]);
    expect((await read('a.pdf', pdf)).segments).toEqual([
      { text: 'Tides', page: 1, section: 'Tides' },
      { text: 'They turn twice a day.', page: 1, section: 'Tides' },
    ]);
  });

  it('takes sections from bookmarks, and keeps links and what was typed into a form', async () => {
    const pdf = await pdfOf([column(['Preface.']), column(['See the chart.'])], (document) => {
      const { context, catalog } = document;
      const page = document.getPage(1);
      const bookmark = context.register(context.obj({ Title: PDFString.of('Charts'), Dest: [page.ref, 'Fit'] }));
      catalog.set(context.obj('Outlines'), context.register(context.obj({ First: bookmark, Last: bookmark })));
      const action = { S: 'URI', URI: PDFString.of('https://charts.example/north') };
      page.node.addAnnot(context.register(context.obj({ Subtype: 'Link', Rect: [72, 590, 140, 602], A: action })));
      const field = document.getForm().createTextField('vessel');
      field.setText('Morning Star');
      field.addToPage(page, { x: 72, y: 400 });
    });
    expect((await read('a.pdf', pdf)).segments).toEqual([
      { text: 'Preface.', page: 1 },
      { text: 'See the chart. (https://charts.example/north)', page: 2, section: 'Charts' },
      { text: 'Morning Star', page: 2, section: 'Charts' },
    ]);
  });
});

describe('refusals', () => {
  it('names a password', async () => {
    const key = `<${'ab'.repeat(32)}>`;
    const pdf = rawPdf({ trailer: `/ID[<01><01>]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O${key}/U${key}>>` });
    await expect(read('a.pdf', pdf)).rejects.toMatchObject({ code: 'password_protected' });
  });

  it('names damage', async () => {
    const pdf = (await pdfOf([column(['Hello'])])).subarray(0, 200);
    await expect(read('a.pdf', pdf)).rejects.toMatchObject({ code: 'corrupt_file' });
  });

  it('names blank pages', async () => {
    await expect(read('a.pdf', await pdfOf([[], []]))).rejects.toMatchObject({ code: 'no_text' });
  });

  it('refuses a picture that would unpack past the limit', async () => {
    const png = pictureOf(['Hello']).toBuffer('image/png');
    png.writeUInt32BE(50_000, 16);
    png.writeUInt32BE(50_000, 20);
    await expect(read('a.png', png)).rejects.toMatchObject({ code: 'too_large' });
  });
});

describe('OCR', () => {
  const SENTENCE = 'The ferry leaves the harbour at seven.';

  it('is decided page by page, and names the pages that stay unread', async () => {
    const pdf = await pdfOf([
      column(['This page has real text.']),
      { scan: pictureOf([SENTENCE]) },
      { scan: pictureOf([]) },
      { scan: pictureOf(['Tickets are sold on board.']), stamp: 'Received 4 May' },
    ]);
    expect(await read('a.pdf', pdf)).toMatchObject({
      pageCount: 4,
      warnings: ['No text could be read on page 3, even by OCR.'],
      segments: [
        { text: 'This page has real text.', page: 1 },
        { text: SENTENCE, page: 2 },
        { text: 'Tickets are sold on board.', page: 4 },
        { text: 'Received 4 May', page: 4 },
      ],
    });
  });

  it('reads a photograph taken upside down, and says when it lacks the language', async () => {
    const upright = pictureOf([SENTENCE, 'Tickets are sold on board.']);
    const turned = createCanvas(upright.width, upright.height);
    turned.getContext('2d').rotate(Math.PI);
    turned.getContext('2d').drawImage(upright, -upright.width, -upright.height);
    const { segments, warnings } = await read('a.jpg', turned.toBuffer('image/jpeg'), 'de');
    expect(segments[0]?.text).toContain(SENTENCE);
    expect(warnings).toEqual([expect.stringContaining('deu.traineddata')]);
  });

  it('reads a TIFF', async () => {
    const picture = pictureOf([SENTENCE]);
    const bytes = tiff.encodeImage(new Uint8Array(picture.data()), picture.width, picture.height);
    expect(await texts('a.tif', new Uint8Array(bytes))).toEqual([SENTENCE]);
  });
});
