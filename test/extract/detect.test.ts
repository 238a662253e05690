import { truncateSync } from 'node:fs';
import { detectFormat } from '#libs/extract/detect';
import { FORMATS } from '#libs/extract/format-table';
import { LIMITS } from '#libs/extract/limits';
import { column, pdfOf, useReader, zipOf, type Content } from '../support/documents';

const { save } = useReader();
const detect = (name: string, content: Content) => detectFormat(save(content), name);
const SRT = '1\n00:00:01,000 --> 00:00:02,000\nHello.\n';

it.each(['한글 Größe.pdf', 'report', 'report.mp3', '../"report".txt'])('knows a PDF named %s', async (name) => {
  expect(await detect(name, await pdfOf([column(['Hello'])]))).toMatchObject({ format: 'pdf', kind: 'document' });
});

it.each([
  ['captions.txt', SRT, 'srt', 'episode'],
  ['captions.srt', `\ufeffWEBVTT\r\n\r\n${SRT}`, 'vtt', 'episode'],
  ['utf16.mp3', Buffer.from(`\ufeff${SRT}`, 'utf16le'), 'srt', 'episode'],
  ['download.pdf', '<!DOCTYPE html><p>Please sign in', 'html', 'document'],
  ['transcript', '{"version":"1.0.0","segments":[]}', 'json', 'episode'],
  ['comments', `${'<!-- a --> '.repeat(2000)}<html>`, 'html', 'document'],
  ['cars', 'BMW made the first of them.', 'text', 'document'],
  ['notes.txt', 'A PDF opens with %PDF-1.7 and goes on.', 'text', 'document'],
  ['readme.md', '<p align="center">Logo</p>\n\n# Name', 'markdown', 'document'],
  ['list.csv', 'a,b\n1,2', 'csv', 'document'],
  ['talk.md', '**Ana:** Hello.\n\n**Ben:** Hi.\n\n**Ana:** Ready?', 'markdown', 'episode'],
])('goes by the bytes of %s', async (name, content, format, kind) => {
  expect(await detect(name, content)).toMatchObject({ format, kind, isRecording: false });
});

it('knows a recording under the name of a document', async () => {
  const wav = Buffer.concat([Buffer.from('RIFF\x24\0\0\0WAVEfmt '), Buffer.alloc(200)]);
  expect(await detect('notes.txt', wav)).toMatchObject({ format: 'wav', kind: 'episode', isRecording: true });
});

it.each([
  ['a playlist', async () => '#EXTM3U\n#EXTINF:10,\nother.mp3\n', /playlist/],
  ['RTF', async () => '{\\rtf1\\ansi Hello}', /RTF.*DOCX/],
  ['a feed', async () => '<?xml version="1.0"?><rss version="2.0"></rss>', /Subscribe/],
  ['a ZIP', () => zipOf({ 'a.txt': 'Hello' }), /as a batch/],
  ['an old Word file', async () => Buffer.from(`d0cf11e0a1b11ae1${'00'.repeat(600)}`, 'hex'), /old Office file/],
  ['a program', async () => '\x7fELF\x02\x01\x01'.padEnd(300, '\0'), /is a program/],
  ['noise', async () => Buffer.from(Array.from({ length: 999 }, (_, at) => (at * 37 + 5) % 256)), /no known format/],
])('says what to do with %s', async (_what, make, advice) => {
  await expect(detect('episode.mp3', await make())).rejects.toMatchObject({
    code: 'unsupported_format',
    message: expect.stringMatching(advice),
  });
});

it('knows a new format from its line in the table alone, ahead of any advice against it', async () => {
  Object.assign(FORMATS, { rtf: { ...FORMATS.text, opening: /^\{\\rtf/ }, xlsx: FORMATS.docx });
  try {
    expect(await detect('a', '{\\rtf1\\ansi Hello}')).toMatchObject({ format: 'rtf', kind: 'document' });
    const types =
      '<Override ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"/>';
    expect(await detect('a', await zipOf({ '[Content_Types].xml': types }))).toMatchObject({ format: 'xlsx' });
  } finally {
    for (const key of ['rtf', 'xlsx']) Reflect.deleteProperty(FORMATS, key);
  }
});

it('knows an Office file with a password from an old one', async () => {
  const content = Buffer.concat([
    Buffer.from(`d0cf11e0a1b11ae1${'00'.repeat(1016)}`, 'hex'),
    Buffer.from('EncryptedPackage', 'utf16le'),
  ]);
  await expect(detect('plan.docx', content)).rejects.toMatchObject({ code: 'password_protected' });
});

it('calls a document that was cut short damaged, not an archive', async () => {
  const whole = await zipOf({ 'word/document.xml': 'x', 'b.xml': 'y' });
  await expect(detect('plan.docx', whole.subarray(0, 60))).rejects.toMatchObject({ code: 'corrupt_file' });
});

it('refuses an empty file', async () => {
  await expect(detect('a.pdf', '')).rejects.toMatchObject({ code: 'no_text', message: expect.stringMatching(/empty/) });
});

it('refuses a file over its limit without reading it', async () => {
  const path = save('%PDF-1.7\n');
  truncateSync(path, LIMITS.documentBytes + 1);
  await expect(detectFormat(path)).rejects.toMatchObject({
    code: 'too_large',
    message: expect.stringMatching(/500 MB/),
  });
});
