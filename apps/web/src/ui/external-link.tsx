import { ArrowUpRight } from 'lucide-react';
import type { ReactNode } from 'react';

/** An address from a feed, a transcript or a model. Anything but http and https stays plain text. */
export function ExternalLink({ href, children }: { href: string | null | undefined; children: ReactNode }): ReactNode {
  if (!href || !/^https?:\/\//i.test(href)) return children;
  return (
    <a href={href} target="_blank" rel="noreferrer nofollow" className="link wrap-anywhere">
      {children}
      <ArrowUpRight className="ml-0.5 inline size-3.5" />
    </a>
  );
}
