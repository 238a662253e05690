import { Injectable } from '@nestjs/common';
import { type Asked, guessVerdict, judge, type Judged, VERDICTS } from '#libs/answers/judge';
import { isForeignTo } from '#libs/answers/question';
import { type Candidate, rerank } from '#libs/answers/rerank';
import { isEnglish } from '#libs/insights/english';
import { groupBy } from '#libs/lists/group-by';
import { ProviderError } from '#libs/models/call';
import type { Embedder } from '#libs/models/embedder';
import { MULTILINGUAL_SPACE } from '#libs/models/store/catalogue';
import { Models } from '#src/models/models';
import { ReadingModels } from '#src/models/reading-models';
import { knows } from '#src/models/spaces';
import type { Inquiry } from './inquiry.js';

export interface Weighed extends Judged {
  /** The judge would have read this, had it been here. */
  lackedJudge: boolean;
}

/** Stands for any language but English. */
const OTHER_LANGUAGE = 'mul';
/** A hosted embedder is retried for longer than this, and other questions are waiting for their turn. */
const EMBEDDING_PATIENCE_MS = 20_000;

/** Reranks and judges windows with the models that are here and that know their language. */
@Injectable()
export class Weighing {
  constructor(
    private readonly models: Models,
    private readonly readers: ReadingModels,
  ) {}

  /** Scores in English and in other languages cannot be compared, so each has its turn until one gives an answer. */
  async weigh(inquiry: Inquiry, asked: Asked, candidates: readonly Candidate[]): Promise<Weighed> {
    const isAskedInEnglish = !isForeignTo('en', asked.question);
    const isReadable = ({ window }: Candidate): boolean => isAskedInEnglish && isEnglish(window[0].source.language);
    const bestRank = (group: readonly Candidate[]): number => Math.min(...group.map(({ rank }) => rank));
    const groups = groupBy(candidates, (each) => String(isReadable(each))).sort((a, b) => bestRank(a) - bestRank(b));
    let best: Weighed = { verdict: 'decline', ranked: [], lackedJudge: false };
    for (const group of groups) {
      const weighed = await (isReadable(group[0])
        ? this.inEnglish(inquiry, asked, group)
        : this.byMeaning(inquiry, asked, group));
      if (best.ranked.length === 0 || VERDICTS.indexOf(weighed.verdict) > VERDICTS.indexOf(best.verdict))
        best = weighed;
      if (best.verdict === 'answer') break;
    }
    return best;
  }

  private async inEnglish(inquiry: Inquiry, asked: Asked, candidates: Candidate[]): Promise<Weighed> {
    const { scope, signal, onStep } = inquiry;
    const readers = this.readers.for(scope.workspaceId, 'question');
    const embedder = this.models.embedderFor(scope.workspaceId, 'en');
    const ranked = await rerank(asked.subject ?? asked.question, candidates, {
      compare: (...texts) => cosines(embedder, ...texts, signal),
      reranker: readers.reranker,
      signal,
    });
    if (!readers.judge)
      return { ranked, verdict: guessVerdict(ranked, { knowsCosines: false }), lackedJudge: this.readers.areExpected };
    onStep?.({ step: 'reading', label: 'Checking whether they answer it' });
    return { ...(await judge(asked, ranked, { judge: readers.judge, signal })), lackedJudge: false };
  }

  private async byMeaning({ scope, signal }: Inquiry, asked: Asked, candidates: Candidate[]): Promise<Weighed> {
    const embedder = this.models.embedderFor(scope.workspaceId, OTHER_LANGUAGE);
    const ranked = await rerank(asked.subject ?? asked.question, candidates, {
      compare: async (...texts) => (knows(embedder, OTHER_LANGUAGE) ? cosines(embedder, ...texts, signal) : undefined),
      reranker: undefined,
    });
    const verdict = guessVerdict(ranked, { knowsCosines: embedder.space === MULTILINGUAL_SPACE });
    return { ranked, verdict, lackedJudge: false };
  }
}

/** Undefined when the embedder is down, or not here yet. */
async function cosines(
  embedder: Embedder,
  query: string,
  texts: string[],
  signal: AbortSignal | undefined,
): Promise<number[] | undefined> {
  const patience = AbortSignal.timeout(EMBEDDING_PATIENCE_MS);
  const options = { signal: signal ? AbortSignal.any([signal, patience]) : patience, isUrgent: true };
  try {
    const [sought] = await embedder.embed([query], { ...options, purpose: 'query' });
    const vectors = await embedder.embed(texts, { ...options, purpose: 'passage' });
    return vectors.map((vector) => vector.reduce((sum, value, at) => sum + value * sought![at]!, 0));
  } catch (error) {
    if (error instanceof ProviderError || patience.aborted) return undefined;
    throw error;
  }
}
