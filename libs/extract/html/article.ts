import { Readability } from '@mozilla/readability';
import type { Element, ParentNode } from 'domhandler';
import { DomUtils } from 'htmlparser2';
import { parseHTML } from 'linkedom';
import { isUnseen } from './read-blocks.js';
import { allNamed, firstNamed, parseHtml, textOf } from './tree.js';

const CONTENT = ['article', 'main', 'section'];
const FURNITURE_ROLES = /^(?:navigation|banner|contentinfo|complementary|search|menu|menubar|dialog|alertdialog)$/;
const FURNITURE_NAMES =
  /^(?:(?:site|main|top|page|global)[-_]?)?(?:nav|navbar|navigation|navbox|menu|dropdown-menu|sidebar|breadcrumbs?|footer|toc|pagination|share|sharing|social|related|ads?|advert|advertisement|noprint|printfooter|sr-only|visually-hidden|skip-link|mw-editsection|mw-portlet|catlinks)$|cookie[-_]?(?:banner|notice|consent|bar)/i;
/** Whatever it is called, an element that holds this much of the page's prose is not furniture. */
const MAX_FURNITURE_SHARE = 0.5;
/** Readability now and then picks one block of a long page. Losing text is worse than keeping a menu. */
const MIN_ARTICLE_SHARE = 0.7;
/** Readability's time grows faster than the page. */
const MAX_READABILITY_LENGTH = 2_000_000;

/** Characters outside links. Menus have next to none. */
function proseLength(root: ParentNode): number {
  return allNamed(root, 'a').reduce((length, link) => length - textOf(link).length, textOf(root).length);
}

function isInside({ parent }: Element, names: string[]): boolean {
  if (!parent || !('name' in parent)) return false;
  return names.includes(parent.name) || isInside(parent, names);
}

function isFurniture(element: Element): boolean {
  const { name, attribs } = element;
  if (name === 'nav' || name === 'dialog' || FURNITURE_ROLES.test(attribs.role ?? '')) return true;
  if (['footer', 'aside'].includes(name) && !isInside(element, CONTENT)) return true;
  if (name === 'header' && !isInside(element, CONTENT) && !firstNamed(element, 'h1')) return true;
  if (name === 'ul' && isInside(element, ['header']) && proseLength(element) < textOf(element).length / 2) return true;
  const names = /^(?:h\d|section|p)$/.test(name) ? [] : `${attribs.class ?? ''} ${attribs.id ?? ''}`.split(/\s+/);
  return names.some((each) => FURNITURE_NAMES.test(each));
}

function removeFurniture(page: ParentNode): void {
  for (const element of DomUtils.findAll(isUnseen, page.children)) DomUtils.removeElement(element);
  const limit = proseLength(page) * MAX_FURNITURE_SHARE;
  for (const element of DomUtils.findAll(isFurniture, page.children)) {
    if (proseLength(element) <= limit) DomUtils.removeElement(element);
  }
}

function markedContent(page: ParentNode): Element | undefined {
  const main = DomUtils.findOne(({ name, attribs }) => name === 'main' || attribs.role === 'main', page.children);
  const articles = allNamed(main ?? page, 'article');
  const whole = proseLength(page);
  const [article] = articles.filter((each) => proseLength(each) > whole * MIN_ARTICLE_SHARE && firstNamed(each, 'h1'));
  return [article, main, ...articles].find((each) => each && proseLength(each) > whole / 2) ?? undefined;
}

function guessedContent(page: ParentNode): ParentNode | undefined {
  const body = DomUtils.getInnerHTML(firstNamed(page, 'body') ?? page, { encodeEntities: 'utf8' });
  if (body.length > MAX_READABILITY_LENGTH) return undefined;
  const { document } = parseHTML(`<html><head></head><body>${body}</body></html>`) as { document: unknown };
  const article = parseHtml(new Readability(document as never).parse()?.content ?? '');
  return proseLength(article) >= proseLength(page) * MIN_ARTICLE_SHARE ? article : undefined;
}

/** The part of a page that is its content: what the page marks as such, else what Readability finds, else all. */
export function findArticle(page: ParentNode): ParentNode {
  removeFurniture(page);
  return markedContent(page) ?? guessedContent(page) ?? page;
}
