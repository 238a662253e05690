import { isTag, type ChildNode, type Element, type ParentNode } from 'domhandler';
import { DomUtils, parseDocument } from 'htmlparser2';

/** Old pages that never close a `<font>` nest thousands deep. Browsers stop nesting at some depth too. */
const MAX_DEPTH = 100;

/** Makes siblings of all of an element's descendants. Each emptied element still marks where its block began. */
function flatten(parent: Element): void {
  const flat: ChildNode[] = [];
  const pending = parent.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isTag(node) && node.name !== 'script' && node.name !== 'style') {
      for (const child of node.children.toReversed()) pending.push(child);
      node.children = [];
    }
    flat.push(node);
  }
  parent.children = flat;
  for (const [index, node] of flat.entries()) {
    Object.assign(node, { parent, prev: flat[index - 1] ?? null, next: flat[index + 1] ?? null });
  }
}

function limitDepth(parent: ParentNode, depth = 0): void {
  for (const child of parent.children.filter(isTag)) {
    if (depth < MAX_DEPTH) limitDepth(child, depth + 1);
    else flatten(child);
  }
}

export function parseHtml(html: string): ParentNode {
  // Books are XHTML, where `<title/>` is empty. In HTML it would swallow the rest of the file.
  const page = parseDocument(html, { recognizeSelfClosing: true });
  limitDepth(page);
  return page;
}

export function parseXml(xml: string): ParentNode {
  return parseDocument(xml, { xmlMode: true });
}

export function childrenNamed(parent: ParentNode | undefined, ...names: string[]): Element[] {
  return (parent?.children ?? []).filter(isTag).filter((child) => names.includes(child.name));
}

export function allNamed(root: ParentNode | undefined, name: string): Element[] {
  return DomUtils.findAll((element) => element.name === name, root?.children ?? []);
}

export function firstNamed(root: ParentNode | undefined, name: string): Element | undefined {
  return DomUtils.findOne((element) => element.name === name, root?.children ?? []) ?? undefined;
}

export function textOf(node: ParentNode | undefined): string {
  return node ? DomUtils.textContent(node).replace(/\s+/g, ' ').trim() : '';
}
