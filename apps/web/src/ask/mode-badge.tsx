import { PenLine, Quote } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Answer } from '#libs/contracts/ask';
import { Badge } from '#web/ui/badge';

export function ModeBadge({ mode }: Pick<Answer, 'mode'>): ReactNode {
  return mode === 'extractive' ? (
    <Badge icon={Quote}>Quoted from the sources</Badge>
  ) : (
    <Badge icon={PenLine}>Written by a model</Badge>
  );
}
