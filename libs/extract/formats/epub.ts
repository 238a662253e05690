import type { Element, ParentNode } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import { ItemFailure } from '../../contracts/item-failure.js';
import type { Extractor } from '../extraction.js';
import { readBlocks } from '../html/read-blocks.js';
import { allNamed, firstNamed, parseHtml, textOf } from '../html/tree.js';
import { OfficePackage, resolvePart } from '../office-package.js';
import { Outline } from '../outline.js';
import { statedTitle } from '../stated-title.js';

/** Books are written both with and without a prefix on these elements. */
function allLocal(root: ParentNode | undefined, name: string): Element[] {
  return DomUtils.findAll((element) => element.name.replace(/.*:/, '') === name, root?.children ?? []);
}

function isNavigation({ attribs }: Element): boolean {
  return /\bnav\b/.test(attribs.properties ?? '');
}

/** Each part's name in the table of contents, for books whose headings are only styled paragraphs. */
async function readContents(file: OfficePackage, manifest: Element[], base: string): Promise<Map<string, string>> {
  const item = manifest.find(isNavigation) ?? manifest.find(({ attribs }) => attribs.href?.endsWith('.ncx'));
  const part = resolvePart(base, item?.attribs.href ?? '');
  const contents = await file.optionalXml(part);
  const entries = [
    ...allNamed(firstNamed(contents, 'nav'), 'a').map((link) => [link.attribs.href, textOf(link)]),
    ...allLocal(contents, 'navPoint').map((point) => [
      allLocal(point, 'content')[0]?.attribs.src,
      textOf(allLocal(point, 'text')[0]),
    ]),
  ];
  return new Map(entries.toReversed().map(([href = '', title = '']) => [resolvePart(part, href), title]));
}

/** Embedded fonts are scrambled in many free books too. Only scrambled chapters mean copy protection. */
async function refuseProtected(file: OfficePackage, chapters: string[]): Promise<void> {
  const references = allLocal(await file.optionalXml('META-INF/encryption.xml'), 'CipherReference');
  if (references.some(({ attribs }) => chapters.includes(resolvePart('', attribs.URI ?? '')))) {
    throw new ItemFailure('password_protected', 'This book is copy-protected (DRM). Add a copy that is not.');
  }
}

export const extract: Extractor = (path, { onProgress }) =>
  OfficePackage.read(path, async (file) => {
    const base = allLocal(await file.xml('META-INF/container.xml'), 'rootfile')[0]?.attribs['full-path'] ?? '';
    const book = await file.xml(base);
    const manifest = allLocal(book, 'item');
    const itemsById = new Map(manifest.map((item) => [item.attribs.id, item]));
    const chapters = allLocal(book, 'itemref')
      .flatMap(({ attribs }) => itemsById.get(attribs.idref) ?? [])
      .filter((item) => !isNavigation(item) && !item.attribs['media-type']?.startsWith('image/'))
      .map((item) => resolvePart(base, item.attribs.href ?? ''));
    await refuseProtected(file, chapters);

    const contents = await readContents(file, manifest, base);
    const outline = new Outline();
    for (const [index, chapter] of chapters.filter((name) => file.has(name)).entries()) {
      const page = parseHtml(await file.text(chapter));
      const title = contents.get(chapter);
      if (title && !DomUtils.findOne(({ name }) => /^h[1-6]$/.test(name), page.children)) outline.startSection(title);
      readBlocks(page, outline);
      onProgress((index + 1) / chapters.length);
    }
    const missing = chapters.filter((name) => !file.has(name));
    return {
      ...outline.toDocument(statedTitle(textOf(allLocal(book, 'title')[0]))),
      warnings: missing.length > 0 ? [`The book lists parts that it does not hold: ${missing.join(', ')}.`] : [],
    };
  });
