import type { Writer } from '#libs/writing/budget';
import type { AnswerStep } from '#libs/contracts/ask';
import type { Place } from './target.js';

/** Whoever waits for an answer. */
export interface Listener {
  /** Aborting it cancels any model call. */
  signal?: AbortSignal;
  onStep?: (step: AnswerStep) => void;
  /** A written answer as it comes, with its citations checked. Any other answer comes only as a whole. */
  onText?: (text: string) => void;
}

/** One question on its way to an answer. */
export interface Inquiry extends Place, Listener {
  /** It stands alone: a follow-up has been joined to its subject. */
  question: string;
  /** What earlier answers in the conversation have quoted. */
  alreadyQuoted: string[];
  /** Absent when the answer is to be quoted. */
  writer: Writer | undefined;
}
