import { isTag, type Element, type ParentNode } from 'domhandler';
import { DomUtils, parseDocument } from 'htmlparser2';

export function parseHtml(html: string): ParentNode {
  // Books are XHTML, where `<title/>` is empty. In HTML it would swallow the rest of the file.
  return parseDocument(html, { recognizeSelfClosing: true });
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
