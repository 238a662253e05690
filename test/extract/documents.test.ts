import iconv from 'iconv-lite';
import { useReader, zipOf, type Content } from '../support/documents';

const { read, texts } = useReader();

const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const contentTypes = (type: string): string =>
  `<Types><Override PartName="/main.xml" ContentType="application/vnd.openxmlformats-officedocument.${type}.main+xml"/></Types>`;
function relationships(...links: [type: string, target: string][]): string {
  const list = links.map(([type, target], index) => {
    const mode = type === 'hyperlink' ? ' TargetMode="External"' : '';
    return `<Relationship Id="r${index}" Type="${OFFICE}/${type}" Target="${target}"${mode}/>`;
  });
  return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${list.join('')}</Relationships>`;
}

/** What the same small document must give in every format. */
const TIDES = [
  { text: 'Tides', section: 'Tides' },
  { text: 'See the chart first (https://charts.example/north).', section: 'Tides' },
  { text: 'Oban | 4 m', section: 'Tides' },
];
const TIDES_HTML = `<h1>Tides</h1><p>See <a href="https://charts.example/north">the chart</a> first.</p>
  <table><tr><td>Oban</td><td>4 m</td></tr></table>`;

describe('text and Markdown', () => {
  it('undoes hard wrapping, but not in lists', async () => {
    const text =
      'The keeper climbed the stairs each evening to light the lamp for\nMorning Star.\n\nBring:\n- rope\n- oil';
    expect(await texts('a.txt', text)).toEqual([
      'The keeper climbed the stairs each evening to light the lamp for Morning Star.',
      'Bring:\n- rope\n- oil',
    ]);
  });

  it.each([
    ['shift_jis', '今日は東京の図書館で、古い地図について話を聞きました。'],
    ['gbk', '我们今天在图书馆里讨论了这个城市的历史和文化。'],
  ])('reads text in %s', async (encoding, text) => {
    expect(await texts('a.txt', iconv.encode(text, encoding))).toEqual([text]);
  });

  it('drops markup and front matter, and keeps addresses', async () => {
    const markdown = `---\ntitle: "Tide notes"\n---\n# Tides\n\nSee [the *chart*](https://charts.example/north) first.\n
| Oban | 4 m |\n| --- | --- |\n`;
    expect(await read('a.md', markdown)).toMatchObject({ title: 'Tide notes', segments: TIDES });
  });

  it('keeps a tag that Markdown speaks of as text', async () => {
    const lines = ['Put <script>alert(1)</script> in a <div>.', '<script>alert(2)</script>'];
    expect(await texts('a.md', lines.join('\n\n'))).toEqual(lines);
  });

  it('fails when there is only white space', async () => {
    await expect(read('a.txt', ' \n\n')).rejects.toMatchObject({ code: 'no_text' });
  });
});

describe('HTML', () => {
  it('keeps the article, without menus, scripts or footnote signs', async () => {
    const html = `<!doctype html><title>Tides | Harbour News</title><script>track()</script>
      <header><a href="/">Home</a></header><nav>Sport</nav><div class="cookie-banner">Accept?</div>
      <main>${TIDES_HTML.replace('first.', 'first.<sup><a href="#n1">[1]</a></sup>')}<p hidden>Draft</p></main>
      <footer>Imprint</footer>`;
    expect(await read('a.html', html)).toMatchObject({ title: 'Tides', segments: TIDES });
  });

  it("leaves out a wiki's list of languages, and reads its box of facts as labels", async () => {
    const html = `<html><main><header><h1>Duck</h1><div class="mw-portlet"><label>136 languages</label></div></header>
      <table><tr><td>Class:</td><td>Aves</td></tr></table><p>Ducks are smaller than swans and geese.</p></main>`;
    expect(await texts('a.html', html)).toEqual(['Duck', 'Class: Aves', 'Ducks are smaller than swans and geese.']);
  });

  it('finds the article on a page that does not mark it', async () => {
    const paragraph =
      'The keeper climbed the stairs each evening, lit the lamp, and wound the clockwork that turned it.';
    const links = '<a href="/a">Sport</a> <a href="/b">Weather</a>';
    const html = `<html><body><div id="left">${links}</div><div>${`<p>${paragraph}</p>`.repeat(8)}</div></body></html>`;
    expect(await texts('a.html', html)).toEqual(Array(8).fill(paragraph));
  });

  it('reads a page that never closes its tags', async () => {
    expect(await texts('a.html', `<html><main>${'<font>Tides<hr>'.repeat(5000)}`)).toEqual(Array(5000).fill('Tides'));
  });

  it('follows a declared encoding', async () => {
    expect(await texts('a.html', iconv.encode('<meta charset="gb2312"><p>北京', 'gbk'))).toEqual(['北京']);
  });
});

describe('CSV', () => {
  const ROWS = ['Port: Tórshavn | Note: calm, then "rough"', 'Port: Oban | Note: =SUM(A1)'];

  it.each<[string, Content]>([
    ['commas', 'Port,Note\nTórshavn,"calm, then ""rough"""\nOban,=SUM(A1)\n'],
    ['semicolons and empty rows', 'sep=;\r\nPort;Note\r\n;\r\nTórshavn;"calm, then ""rough"""\r\nOban;=SUM(A1)'],
    ['tabs in UTF-16', iconv.encode('Port\tNote\nTórshavn\tcalm, then "rough"\nOban\t=SUM(A1)', 'utf-16')],
  ])('names the column of each cell: %s', async (_quirk, content) => {
    expect(await texts('a.csv', content)).toEqual(ROWS);
  });

  it('finds the header under a title', async () => {
    expect(await texts('a.csv', 'Ports, 2024\n\nPort,Boats,Depth,Crane\nOban,12,4,')).toEqual([
      'Ports | 2024',
      'Port: Oban | Boats: 12 | Depth: 4',
    ]);
  });

  it('names the row of an unclosed quote', async () => {
    await expect(read('a.csv', 'a,b\n1,2\n3,"x\n5,6')).rejects.toThrow(/row 3.*never closed/);
  });
});

describe('office files and books', () => {
  const run = (text: string): string => `<w:r><w:t xml:space="preserve">${text}</w:t></w:r>`;
  const docx = (body: string): Promise<Buffer> =>
    zipOf({
      '[Content_Types].xml': contentTypes('wordprocessingml.document'),
      'word/_rels/document.xml.rels': relationships(['hyperlink', 'https://charts.example/north'], ['header', 'h.xml']),
      'word/h.xml': `<w:hdr><w:p>${run('Harbour ')}${run('Board')}</w:p></w:hdr>`,
      'word/document.xml': `<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"
        xmlns:r="${OFFICE}"><w:body>${body}</w:body></w:document>`,
    });

  it('reads DOCX, with its header and without deleted text', async () => {
    const file = await docx(`<w:p><w:pPr><w:pStyle w:val="Heading1"/></w:pPr>${run('Tides')}</w:p>
      <w:p>${run('See ')}<w:del>${run('not ')}</w:del><w:hyperlink r:id="r0">${run('the chart')}</w:hyperlink>${run(' first.')}</w:p>
      <w:tbl><w:tr><w:tc><w:p>${run('Oban')}</w:p></w:tc><w:tc><w:p>${run('4 m')}</w:p></w:tc></w:tr></w:tbl>`);
    expect((await read('a', file)).segments).toEqual([...TIDES, { text: 'Harbour Board' }]);
  });

  it('reads an interview typed in DOCX as an episode', async () => {
    const file = await docx(
      ['Ana: Hello.', 'Ben: Hi.', 'Ana: Ready?'].map((line) => `<w:p>${run(line)}</w:p>`).join(''),
    );
    const { kind, segments } = await read('a', file);
    expect([kind, segments[1]]).toEqual(['episode', { speaker: 'Ben', text: 'Hi.' }]);
  });

  it('refuses a small file that claims to unpack past the limit', async () => {
    const file = await docx('');
    file.writeUInt32LE(2 ** 31, file.lastIndexOf('PK\x01\x02') + 24);
    await expect(read('a', file)).rejects.toMatchObject({ code: 'too_large' });
  });

  it('makes pages of slides in the order of showing, with their notes', async () => {
    const text = (words: string): string => `<a:p><a:r><a:t>${words}</a:t></a:r></a:p>`;
    const shape = (type: string, words: string): string => `<p:sp><p:ph type="${type}"/>${text(words)}</p:sp>`;
    const file = await zipOf({
      '[Content_Types].xml': contentTypes('presentationml.presentation'),
      'ppt/presentation.xml': '<p:sldIdLst><p:sldId r:id="r1"/><p:sldId r:id="r0"/></p:sldIdLst>',
      'ppt/_rels/presentation.xml.rels': relationships(['slide', 'slides/1.xml'], ['slide', '/ppt/slides/2.xml']),
      'ppt/slides/1.xml': `<a:tbl><a:tr><a:tc>${text('Oban')}</a:tc><a:tc>${text('4 m')}</a:tc></a:tr></a:tbl>`,
      'ppt/slides/2.xml': `<p:grpSp>${shape('body', 'Twice a day')}</p:grpSp>${shape('title', 'Tides')}${shape('sldNum', '1')}`,
      'ppt/slides/_rels/2.xml.rels': relationships(['notesSlide', '../notes.xml']),
      'ppt/notes.xml': shape('body', 'Mention the moon.'),
    });
    expect((await read('a', file)).segments).toEqual([
      ...['Tides', 'Twice a day', 'Mention the moon.'].map((words) => ({ text: words, page: 1, section: 'Tides' })),
      { text: 'Oban | 4 m', page: 2 },
    ]);
  });

  it('reads ODT, with its footnotes at the end', async () => {
    const cell = (text: string): string => `<table:table-cell><text:p>${text}</text:p></table:table-cell>`;
    const note = '<text:note><text:note-citation>1</text:note-citation><text:p>Of 1911.</text:p></text:note>';
    const file = await zipOf({
      mimetype: 'application/vnd.oasis.opendocument.text',
      'content.xml': `<office:body><text:h>Tides</text:h>
        <text:p>See<text:s/><text:a xlink:href="https://charts.example/north">the chart</text:a>${note} first.</text:p>
        <table:table><table:table-row>${cell('Oban')}${cell('4 m')}</table:table-row></table:table></office:body>`,
    });
    expect((await read('a', file)).segments).toEqual([...TIDES, { text: 'Of 1911.', section: 'Tides' }]);
  });

  const BOOK = {
    mimetype: 'application/epub+zip',
    'META-INF/container.xml': '<container><rootfile full-path="book/book.opf"/></container>',
    'book/book.opf': `<package><dc:title>The Coast</dc:title><item id="a" href="a.xhtml"/><item id="b" href="b%20%C3%A9.xhtml"/>
      <item id="n" href="nav.xhtml" properties="nav"/><itemref idref="n"/><itemref idref="b"/><itemref idref="a"/></package>`,
    'book/nav.xhtml': '<nav><a href="a.xhtml#top">Afterword</a></nav>',
    'book/a.xhtml': '<html><head><title/></head><body><p>The end.</p></body></html>',
    'book/b é.xhtml': TIDES_HTML,
  };

  it('reads EPUB in the order of its spine', async () => {
    expect(await read('a', await zipOf(BOOK))).toMatchObject({
      title: 'The Coast',
      segments: [...TIDES, { text: 'The end.', section: 'Afterword' }],
    });
  });

  it('names copy protection', async () => {
    const file = await zipOf({ ...BOOK, 'META-INF/encryption.xml': '<enc:CipherReference URI="book/a.xhtml"/>' });
    await expect(read('a', file)).rejects.toMatchObject({ code: 'password_protected' });
  });
});
