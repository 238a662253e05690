import { CornerDownRight } from 'lucide-react';
import type { ReactNode } from 'react';

export function Suggestions({
  questions,
  onAsk,
}: {
  questions: string[];
  onAsk: (question: string) => void;
}): ReactNode {
  return (
    <ul aria-label="Suggested questions" className="mt-4 divide-y">
      {questions.map((question) => (
        <li key={question}>
          <button
            type="button"
            className="flex w-full gap-3 py-3 text-left font-medium hover:text-link"
            onClick={() => onAsk(question)}
          >
            <CornerDownRight className="mt-1 text-muted" />
            {question}
          </button>
        </li>
      ))}
    </ul>
  );
}
