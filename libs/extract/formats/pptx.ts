import { posix } from 'node:path';
import { isTag, type Element, type ParentNode } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import type { Extractor } from '../extraction.js';
import { allNamed, childrenNamed, firstNamed, textOf } from '../html/tree.js';
import { addressNote } from '../link.js';
import { OfficePackage, resolvePart } from '../office-package.js';
import { Outline } from '../outline.js';
import { refuseTooManyPages } from '../pdf/assemble.js';

/** A part's relationships by id. Each leads to another part, or to a web page. */
type Relationships = Map<string | undefined, { type: string; target: string }>;

const PRESENTATION = 'ppt/presentation.xml';
const REPEATED_PLACEHOLDERS = ['sldNum', 'dt', 'ftr', 'hdr', 'sldImg'];

async function relationshipsOf(file: OfficePackage, part: string): Promise<Relationships> {
  const list = await file.optionalXml(`${posix.dirname(part)}/_rels/${posix.basename(part)}.rels`);
  return new Map(
    allNamed(list, 'Relationship').map(({ attribs: { Id, Type = '', Target = '', TargetMode } }) => [
      Id,
      { type: posix.basename(Type), target: TargetMode === 'External' ? Target : resolvePart(part, Target) },
    ]),
  );
}

function paragraphsOf(body: ParentNode, relationships: Relationships): string[] {
  return allNamed(body, 'a:p').map((paragraph) => {
    const runs = childrenNamed(paragraph, 'a:r', 'a:fld', 'a:br');
    const text = runs.map((run) => (run.name === 'a:br' ? ' ' : DomUtils.textContent(allNamed(run, 'a:t')))).join('');
    const links = allNamed(paragraph, 'a:hlinkClick').map((link) => relationships.get(link.attribs['r:id'])?.target);
    return text + [...new Set(links)].map((address) => addressNote(text, address)).join('');
  });
}

/** Shapes and tables in the order of their layers, through any groups. */
function shapesOf(parent: ParentNode): Element[] {
  return parent.children.filter(isTag).flatMap((child) => {
    if (child.name === 'p:sp' || child.name === 'a:tbl') return [child];
    // A fallback repeats its neighbour for older programs.
    return child.name === 'mc:Fallback' ? [] : shapesOf(child);
  });
}

function placeholderOf(shape: Element): string {
  return firstNamed(shape, 'p:ph')?.attribs.type ?? '';
}

function readShapes(slide: ParentNode, relationships: Relationships, outline: Outline): void {
  const shapes = shapesOf(slide).filter((shape) => !REPEATED_PLACEHOLDERS.includes(placeholderOf(shape)));
  const title = shapes.find((shape) => /title$/i.test(placeholderOf(shape)) && placeholderOf(shape) !== 'subTitle');
  const textIn = (element: Element): string => paragraphsOf(element, relationships).join(' ');
  if (title) outline.addHeading(textIn(title));
  for (const shape of shapes.filter((each) => each !== title)) {
    if (shape.name === 'p:sp') for (const text of paragraphsOf(shape, relationships)) outline.addParagraph(text);
    else for (const row of childrenNamed(shape, 'a:tr')) outline.addRow(childrenNamed(row, 'a:tc').map(textIn));
  }
}

/** A chart is its title, then a row for each series: its name, and each category with its value. */
function readChart(chart: ParentNode, outline: Outline): void {
  for (const title of allNamed(chart, 'c:title')) outline.addParagraph(paragraphsOf(title, new Map()).join(' '));
  for (const series of allNamed(chart, 'c:ser')) {
    const valuesIn = (name: string): string[] => allNamed(firstNamed(series, name), 'c:v').map(textOf);
    const categories = valuesIn('c:cat');
    outline.addRow([...valuesIn('c:tx'), ...valuesIn('c:val').map((value, at) => `${categories[at] ?? ''} ${value}`)]);
  }
}

async function readSlide(file: OfficePackage, part: string, outline: Outline): Promise<void> {
  const relationships = await relationshipsOf(file, part);
  const partsOf = (wanted: string): string[] =>
    [...relationships.values()]
      .filter(({ type, target }) => type === wanted && file.has(target))
      .map(({ target }) => target);
  readShapes(await file.xml(part), relationships, outline);
  for (const diagram of partsOf('diagramData')) {
    for (const text of paragraphsOf(await file.xml(diagram), new Map())) outline.addParagraph(text);
  }
  for (const chart of partsOf('chart')) readChart(await file.xml(chart), outline);
  for (const notes of partsOf('notesSlide'))
    readShapes(await file.xml(notes), await relationshipsOf(file, notes), outline);
}

export const extract: Extractor = (path, { onProgress }) =>
  OfficePackage.read(path, async (file) => {
    // The list gives the order of showing. The parts' names keep the order in which slides were made.
    const slides = allNamed(await file.xml(PRESENTATION), 'p:sldId');
    refuseTooManyPages(slides.length);
    const relationships = await relationshipsOf(file, PRESENTATION);
    const outline = new Outline();
    for (const [index, slide] of slides.entries()) {
      outline.page = index + 1;
      outline.section = undefined;
      await readSlide(file, relationships.get(slide.attribs['r:id'])?.target ?? `slide ${index + 1}`, outline);
      onProgress(outline.page / slides.length);
    }
    return { ...outline.toDocument(await file.title('docProps/core.xml')), pageCount: slides.length };
  });
