import { isTag, Text, type ParentNode } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import { ItemFailure } from '../../contracts/item-failure.js';
import type { Extractor } from '../extraction.js';
import { readBlocks } from '../html/read-blocks.js';
import { allNamed, firstNamed } from '../html/tree.js';
import { OfficePackage } from '../office-package.js';
import { Outline } from '../outline.js';

/** OpenDocument text has HTML's shape under other names. `template` is HTML's element that is never shown. */
const HTML_NAMES: Record<string, string> = {
  'text:h': 'h1',
  'text:p': 'p',
  'text:a': 'a',
  'text:line-break': 'br',
  'table:table': 'table',
  'table:table-row': 'tr',
  'table:table-cell': 'td',
  'text:tracked-changes': 'template',
  'text:note-citation': 'template',
  'text:ruby-text': 'template',
  'text:table-of-content-source': 'template',
  'office:annotation': 'template',
  'office:binary-data': 'template',
  'svg:title': 'template',
};

function renameAsHtml(parent: ParentNode): void {
  for (const element of parent.children.filter(isTag)) {
    if (element.name === 'text:s' || element.name === 'text:tab') DomUtils.appendChild(element, new Text(' '));
    element.name = HTML_NAMES[element.name] ?? element.name;
    element.attribs = { href: element.attribs['xlink:href'] ?? '' };
    renameAsHtml(element);
  }
}

export const extract: Extractor = (path) =>
  OfficePackage.read(path, async (file) => {
    if (firstNamed(await file.optionalXml('META-INF/manifest.xml'), 'manifest:encryption-data')) {
      throw new ItemFailure('password_protected', 'This document needs a password. Save a copy without one.');
    }
    const body = firstNamed(await file.xml('content.xml'), 'office:body');
    if (!body) throw new Error('it has no body');
    // A footnote sits in the middle of its sentence, so it is moved to the end.
    for (const note of allNamed(body, 'text:note')) DomUtils.appendChild(body, note);
    renameAsHtml(body);
    const outline = new Outline();
    readBlocks(body, outline);
    return outline.toDocumentOrTranscript(await file.title('meta.xml'));
  });
