/** People repeat a word or a phrase too, so a loop is at least this many rounds and this many tokens. */
const MIN_ROUNDS = 4;
const MIN_LOOP_TOKENS = 16;

/** If the tokens end in a phrase said over and over, how many there are up to the end of its first round. */
export function lengthBeforeLoop(tokens: readonly number[]): number | undefined {
  for (let period = 1; period * MIN_ROUNDS <= tokens.length; period++) {
    let start = tokens.length - period;
    while (start > 0 && tokens[start - 1] === tokens[start - 1 + period]) start--;
    if (tokens.length - start >= Math.max(period * MIN_ROUNDS, MIN_LOOP_TOKENS)) return start + period;
  }
  return undefined;
}
