import { type AnyNode, DomHandler, type Element, isCDATA, isTag, isText, type ParentNode } from 'domhandler';
import { decodeHTMLStrict } from 'entities';
import { Parser } from 'htmlparser2';
import { declaredEncoding } from '../extract/html/declared-encoding.js';
import { cleanText } from '../text/clean.js';
import { decodeText } from '../text/decode.js';
import { mapInTurns } from '../turns/map-in-turns.js';

const CHARACTERS_PER_WRITE = 65_536;

/**
 * Real feeds have bare ampersands, HTML's entities, unquoted attributes and unclosed tags, which XML parsers refuse.
 * Entities are decoded afterwards, by HTML's list, and a DTD is never read.
 */
export async function parseLenientXml(bytes: Buffer, charset?: string): Promise<ParentNode> {
  const text = decodeText(bytes, { declared: declaredEncoding(bytes) ?? charset });
  const tree = new DomHandler(undefined, { xmlMode: true });
  const parser = new Parser(tree, {
    xmlMode: true,
    decodeEntities: false,
    lowerCaseTags: true,
    lowerCaseAttributeNames: true,
  });
  await mapInTurns(piecesOf(text), (piece) => parser.write(piece));
  parser.end();
  return tree.root;
}

function* piecesOf(text: string): Generator<string> {
  for (let from = 0; from < text.length; from += CHARACTERS_PER_WRITE)
    yield text.slice(from, from + CHARACTERS_PER_WRITE);
}

/** An element's content as markup or text, whether it was escaped, in CDATA or written inline. */
export function contentOf(element: Element | undefined): string {
  return cleanText((element?.children ?? []).map((child) => write(child, 0)).join('')).trim();
}

export function attributeOf(element: Element | undefined, name: string): string {
  return cleanText(decodeHTMLStrict(element?.attribs[name] ?? '')).trim();
}

const MAX_DEPTH = 100;

function write(node: AnyNode, depth: number): string {
  if (isText(node)) return decodeHTMLStrict(node.data);
  if (isCDATA(node)) return node.children.map((child) => (isText(child) ? child.data : '')).join('');
  if (!isTag(node) || depth > MAX_DEPTH) return '';
  return `<${node.name}>${node.children.map((child) => write(child, depth + 1)).join('')}</${node.name}>`;
}
