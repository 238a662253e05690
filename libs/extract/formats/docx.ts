import { isTag, type ChildNode } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import mammoth from 'mammoth';
import type { Extractor } from '../extraction.js';
import { readBlocks } from '../html/read-blocks.js';
import { allNamed, parseHtml, textOf } from '../html/tree.js';
import { OfficePackage } from '../office-package.js';
import { Outline } from '../outline.js';

const OPTIONS = {
  styleMap: ["p[style-name='Title'] => h1:fresh"],
  // Pictures are never unpacked.
  convertImage: mammoth.images.imgElement(async () => ({ src: '' })),
};

/** Headers and footers, which mammoth leaves out. A letter's sender is often named nowhere else. */
async function readMargins(file: OfficePackage): Promise<string[]> {
  const relationships = allNamed(await file.optionalXml('word/_rels/document.xml.rels'), 'Relationship');
  const texts = new Set<string>();
  for (const { attribs } of relationships.filter((each) => /\/(?:header|footer)$/.test(each.attribs.Type ?? ''))) {
    for (const paragraph of allNamed(await file.optionalXml(`word/${attribs.Target}`), 'w:p')) {
      const isPageNumber = allNamed(paragraph, 'w:instrText').some((field) => textOf(field).includes('PAGE'));
      const parts = allNamed(paragraph, 'w:r').map((run) => run.children.map(runText).join(''));
      if (!isPageNumber) texts.add(parts.join(''));
    }
  }
  return [...texts];
}

function runText(node: ChildNode): string {
  if (!isTag(node)) return '';
  return node.name === 'w:t' ? DomUtils.textContent(node) : node.name === 'w:tab' ? ' ' : '';
}

export const extract: Extractor = (path) =>
  OfficePackage.read(path, async (file) => {
    const outline = new Outline();
    readBlocks(parseHtml((await mammoth.convertToHtml({ path }, OPTIONS)).value), outline);
    const extraction = outline.toDocumentOrTranscript(await file.title('docProps/core.xml'));
    const margins = (await readMargins(file)).map((text) => ({ text }));
    return { ...extraction, segments: [...extraction.segments, ...margins] };
  });
