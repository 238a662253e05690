const DECLARATION = /<\?xml[^>]{0,100}encoding=["']([\w-]+)|<meta[^>]{0,200}charset\s*=\s*["']?([\w-]+)/i;

/** The encoding named by an XML declaration or a meta tag. */
export function declaredEncoding(bytes: Buffer): string | undefined {
  const [, xml, html] = DECLARATION.exec(bytes.toString('latin1', 0, 8192)) ?? [];
  return xml ?? html;
}
