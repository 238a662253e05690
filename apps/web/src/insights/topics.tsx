import type { ReactNode } from 'react';
import { Link } from 'react-router';

/** Each leads to a search for it. */
export function Topics({ topics }: { topics: string[] }): ReactNode {
  return (
    <div className="flex flex-wrap gap-1.5">
      {topics.map((topic) => (
        <Link
          key={topic}
          to={`/search?q=${encodeURIComponent(topic)}`}
          className="rounded-full bg-tint px-3 py-1.5 text-[0.8125rem] font-medium hover:bg-line"
        >
          {topic}
        </Link>
      ))}
    </div>
  );
}
