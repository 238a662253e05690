import iconv from 'iconv-lite';
import { parseChapters } from '#libs/extract/chapters';
import { toSrt, toText, toVtt } from '#libs/extract/export';
import { useReader } from '../support/documents';

const { read, texts } = useReader();

describe('captions', () => {
  const SRT = `1
00:00:01,000 --> 00:00:03,500
Zoë: The <i>café</i> opens
at eight.

2
00:00:03,500 --> 00:00:05,000
{\\an8}It’s très calme then.

3
01:00:05,000 --> 01:00:06,000
Ben: 1984
`;
  const SEGMENTS = [
    { text: 'The café opens at eight.', start: 1, end: 3.5, speaker: 'Zoë' },
    { text: 'It’s très calme then.', start: 3.5, end: 5, speaker: 'Zoë' },
    { text: '1984', start: 3605, end: 3606, speaker: 'Ben' },
  ];

  it.each([
    ['clean', SRT],
    ['a byte-order mark and CRLF', `\ufeff${SRT.replaceAll('\n', '\r\n')}`],
    ['UTF-16', iconv.encode(SRT, 'utf-16le', { addBOM: true })],
    ['Windows-1252', iconv.encode(SRT, 'windows-1252')],
    ['NFD', SRT.normalize('NFD')],
    ['no blank lines', SRT.replaceAll('\n\n', '\n')],
    ['doubled line ends', SRT.replaceAll('\n', '\r\r\n')],
    ['full stops in the times', SRT.replaceAll(',', '.')],
  ])('reads SRT named .txt: %s', async (_quirk, content) => {
    expect(await read('a.txt', content)).toMatchObject({ kind: 'episode', durationSeconds: 3606, segments: SEGMENTS });
  });

  it('reads voices, and skips the notes, styles and identifiers of WebVTT', async () => {
    const vtt = `WEBVTT - talk\n\nSTYLE\n::cue { color: red }\n\nintro\n00:01.000 --> 00:03.000 align:start
<v.loud Ana Lee>Q&amp;A &lt;now&gt;</v>\n<v Ben>Yes, do go.\n\nNOTE checked\nby ear\n`;
    expect((await read('a.vtt', vtt)).segments).toEqual([
      { text: 'Q&A <now>', speaker: 'Ana Lee', start: 1, end: 1.9 },
      { text: 'Yes, do go.', speaker: 'Ben', start: 1.9, end: 3 },
    ]);
  });

  const cues = (...bodies: string[]): string =>
    `WEBVTT\n\n${bodies.map((body, at) => `00:0${at}.000 --> 00:0${at + 1}.000\n${body}\n`).join('\n')}`;

  it('gives each line of rolling captions once', async () => {
    const rolling = cues(
      ' \nwe<00:00:00.500><c> left</c>',
      'we left\n ',
      'we left\nat dawn',
      'at dawn\n ',
      'at dawn\nby boat',
    );
    expect(await texts('a.vtt', rolling)).toEqual(['we left', 'at dawn', 'by boat']);
  });

  it('keeps what is really said twice', async () => {
    expect(await texts('a.vtt', cues('No.', 'No.', 'Never.'))).toEqual(['No.', 'No.', 'Never.']);
  });

  it('keeps the words of a cue whose time is unreadable, and warns', async () => {
    const { segments, warnings } = await read('a.srt', SRT.replace('00:00:03,500 --> 00:00:05,000', '00:0x --> 5'));
    expect(segments.map(({ text }) => text)).toEqual(SEGMENTS.map(({ text }) => text));
    expect(warnings).toEqual([expect.stringMatching(/times of 1 of the captions/)]);
  });

  it.each([toVtt, toSrt])('reads back what %p writes', async (write) => {
    expect((await read('export', write(SEGMENTS))).segments).toEqual(SEGMENTS);
  });

  it('exports markup and arrows as text', async () => {
    const segments = [{ text: '<b>x</b> --> y & z', speaker: 'A>B', start: 0, end: 1 }];
    expect((await read('export', toVtt(segments))).segments).toEqual(segments);
  });

  it('exports text as one paragraph a turn', () => {
    expect(toText(SEGMENTS)).toBe('Zoë: The café opens at eight. It’s très calme then.\n\nBen: 1984\n');
  });
});

describe('typed transcripts', () => {
  it('keeps a speaker over later paragraphs', async () => {
    const markdown =
      '**Ana Lee:** Hello.\n\nNote: we are live.\n\n**JJ (Jo) van Dam**: Hi.\n\n**Ana Lee:** \\[laughs\\] Good.';
    expect(await read('a.md', markdown)).toMatchObject({
      kind: 'episode',
      segments: [
        { speaker: 'Ana Lee', text: 'Hello.' },
        { speaker: 'Ana Lee', text: 'Note: we are live.' },
        { speaker: 'JJ (Jo) van Dam', text: 'Hi.' },
        { speaker: 'Ana Lee', text: '[laughs] Good.' },
      ],
    });
  });

  it.each([
    '[00:00:05] Ana: Hello.\n[00:01:10] Ben: Hi.',
    '0:05 Ana: Hello.\n1:10 Ben: Hi.',
    'Ana (00:05): Hello.\nBen (01:10): Hi.',
    'Ana: [00:05] Hello.\n\nBen: [01:10] Hi.',
    'Ana  0:05\nHello.\n\nBen  1:10\nHi.',
    'Ana (00:05):\n\nHello.\n\nBen (01:10):\n\nHi.',
    '00:00:05\nAna: Hello.\n\n00:01:10\nBen: Hi.',
  ])('reads the time stamps of %j', async (text) => {
    expect((await read('a.txt', text)).segments).toMatchObject([
      { speaker: 'Ana', text: 'Hello.', start: 5, end: 70 },
      { speaker: 'Ben', text: 'Hi.', start: 70 },
    ]);
  });

  it('estimates times between stamps, and ignores one that goes backwards', async () => {
    const { segments } = await read('a.txt', 'Ana: [01:00] One.\nBen: [00:00] Two.\nAna: [02:00] End.');
    expect(segments.map(({ start }) => start)).toEqual([60, 90, 120]);
  });

  it.each([
    ['an abstract', 'Background: Bees are in decline.\nMethods: We counted them.\nResults: There were fewer.'],
    ['records', 'City: Oslo\nCountry: Norway\n\nCity: Lima\nCountry: Peru'],
    ['an agenda', '09:00 Welcome\n09:30 Budget\n10:00 Break\n10:30 Plans\n12:00 Lunch'],
    ['headers', 'Host: a.example\nAccept: text/html\nHost: b.example\n\nBoth ask for a page.\n\nBoth get one.'],
  ])('leaves %s a document', async (_what, text) => {
    expect((await read('a.txt', text)).kind).toBe('document');
  });
});

describe('Podcasting 2.0', () => {
  it('joins a word-level JSON transcript into sentences', async () => {
    const words = ['Dr.', 'Lee', 'is', 'here.', 'Welcome', 'Thanks'];
    const segments = words.map((body, at) => ({
      speaker: at < 5 ? 'Ana' : 'Lee',
      startTime: `${at}`,
      endTime: at + 1,
      body,
    }));
    expect((await read('a.json', JSON.stringify({ version: '1.0.0', segments }))).segments).toEqual([
      { text: 'Dr. Lee is here.', speaker: 'Ana', start: 0, end: 4 },
      { text: 'Welcome', speaker: 'Ana', start: 4, end: 5 },
      { text: 'Thanks', speaker: 'Lee', start: 5, end: 6 },
    ]);
  });

  it('drops NUL and lone surrogates that JSON spells as escapes', async () => {
    const json = JSON.stringify({ segments: [{ speaker: 'An\0a', body: 'Good\ud83d morning.' }] });
    expect((await read('a.json', json)).segments).toEqual([{ speaker: 'Ana', text: 'Good morning.' }]);
  });

  it('reads an HTML transcript', async () => {
    const html = '<cite>Ana:</cite><time>0:00</time><p>It&#39;s on.</p><cite>Ben:</cite><time>1:05</time><p>Good.</p>';
    expect((await read('a', html)).segments).toMatchObject([
      { text: "It's on.", speaker: 'Ana', start: 0, end: 65 },
      { text: 'Good.', speaker: 'Ben', start: 65 },
    ]);
  });

  it('says what is wrong with other JSON', async () => {
    await expect(read('a.json', '{"name":"x"}')).rejects.toMatchObject({ code: 'unsupported_format' });
    await expect(read('a.json', '{"segments":[{"body":')).rejects.toMatchObject({ code: 'corrupt_file' });
  });

  it('reads chapters in order, without those that only change the artwork', () => {
    const chapters = [
      { startTime: 90, title: 'Tides' },
      { startTime: 30, title: 'Map', toc: false },
      { startTime: 40, img: 'a.jpg' },
      { startTime: 0, title: 'Intro\0' },
    ];
    expect(parseChapters(JSON.stringify({ chapters }))).toEqual([
      { title: 'Intro', start: 0, end: 90 },
      { title: 'Tides', start: 90 },
    ]);
  });
});

it('joins the single words of a JSON transcript despite a padded name and a missing time', async () => {
  const segments = [
    { speaker: ' Ana\u00a0Lind ', body: 'Tides' },
    { speaker: 'Ana Lind', body: 'turn.', startTime: 1, endTime: 2 },
  ];
  expect((await read('a.json', JSON.stringify({ segments }))).segments).toEqual([
    { speaker: 'Ana Lind', text: 'Tides turn.', start: 1, end: 2 },
  ]);
});
