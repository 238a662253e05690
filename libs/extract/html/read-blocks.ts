import { isTag, isText, type ChildNode, type Element, type ParentNode } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import { addressNote } from '../link.js';
import { Outline } from '../outline.js';
import { unwrapLines } from '../unwrap.js';
import { childrenNamed, firstNamed } from './tree.js';

const BLOCKS = new Set(
  `address article aside blockquote body caption center dd details div dl dt fieldset figcaption figure footer form
   header hr legend li main nav ol p section summary table td th tr ul`.split(/\s+/),
);
const UNSEEN = new Set(
  `annotation annotation-xml audio button canvas datalist iframe noscript object rp rt script select style svg template
   textarea title video`.split(/\s+/),
);
/** A cell longer than this belongs to a table that lays out a page, not to a table of facts. */
const MAX_CELL_LENGTH = 2000;

/** The signs of links to a heading or a footnote. Left in, a `[3]` would pass for one of an answer's citations. */
const JUMP_SIGN = /^\s*(?:[¶#§🔗↑↩^]\ufe0e?|\[\w{1,3}\])\s*$/u;

export interface BlockOptions {
  /** Whether a link's address is written after its words. */
  keepsAddress: (address: string) => boolean;
}

export function isUnseen({ name, attribs }: Element): boolean {
  if (UNSEEN.has(name) || /display:\s*none/i.test(attribs.style ?? '')) return true;
  return attribs.hidden !== undefined && attribs.hidden !== 'until-found';
}

function isRowOfFacts(row: Element): boolean {
  const cells = childrenNamed(row, 'td', 'th');
  const isShort = (cell: Element): boolean => DomUtils.textContent(cell).length <= MAX_CELL_LENGTH;
  return cells.length > 1 && !firstNamed(row, 'table') && cells.every(isShort);
}

class BlockReader {
  private text = '';
  /** Addresses follow the sentence that holds their links, so that its phrases stay whole. */
  private addresses = '';

  constructor(
    private readonly outline: Outline,
    private readonly options: BlockOptions,
  ) {}

  read(root: ParentNode): void {
    this.endParagraph();
    this.visitChildren(root);
    this.endParagraph();
  }

  private visitChildren(parent: ParentNode): void {
    for (const child of parent.children) this.visit(child);
  }

  private visit(node: ChildNode): void {
    if (isText(node)) return this.addText(node.data.replace(/\s+/g, ' '));
    if (!isTag(node) || isUnseen(node)) return;
    if (node.name === 'br') this.text += '\n';
    else if (node.name === 'a') this.visitLink(node);
    else if (node.name === 'pre') this.visitPreformatted(node);
    else if (/^h[1-6]$/.test(node.name)) this.visitHeading(node);
    else if (node.name === 'tr' && isRowOfFacts(node)) this.visitRow(node);
    else if (BLOCKS.has(node.name)) this.read(node);
    else this.visitChildren(node);
  }

  private addText(text: string): void {
    const sentenceEnd = this.addresses ? text.search(/(?<!\b\p{L})[.?!] +\p{Lu}/u) : -1;
    if (sentenceEnd < 0) this.text += text;
    else this.text += text.slice(0, sentenceEnd) + this.takeAddresses() + text.slice(sentenceEnd);
  }

  private visitLink(link: Element): void {
    const { href = '' } = link.attribs;
    const words = DomUtils.textContent(link);
    if (href.includes('#') && JUMP_SIGN.test(words)) return;
    this.visitChildren(link);
    if (this.options.keepsAddress(href)) this.addresses += addressNote(words, href);
  }

  private visitPreformatted(element: Element): void {
    this.endParagraph();
    for (const part of DomUtils.textContent(element).split(/\n[^\S\n]*\n/))
      this.outline.addParagraph(unwrapLines(part.trim()));
  }

  private visitHeading(heading: Element): void {
    this.endParagraph();
    this.outline.addHeading(this.flatten(heading, { keepsAddress: () => false }));
  }

  private visitRow(row: Element): void {
    this.endParagraph();
    this.outline.addRow(childrenNamed(row, 'td', 'th').map((cell) => this.flatten(cell, this.options)));
  }

  private flatten(element: Element, options: BlockOptions): string {
    const inner = new Outline();
    readBlocks(element, inner, options);
    return inner.segments.map(({ text }) => text).join(' ');
  }

  private takeAddresses(): string {
    const { addresses } = this;
    this.addresses = '';
    return addresses;
  }

  private endParagraph(): void {
    const text = this.text.trimEnd();
    const end = /[.?!]$/.test(text) ? text.length - 1 : text.length;
    this.outline.addParagraph(text.slice(0, end) + this.takeAddresses() + text.slice(end));
    this.text = '';
  }
}

/** Adds the headings, paragraphs and table rows under `root` to the outline. */
export function readBlocks(
  root: ParentNode,
  outline: Outline,
  options: BlockOptions = { keepsAddress: () => true },
): void {
  new BlockReader(outline, options).read(root);
}
