/** Works on up to `concurrency` inputs at once and yields the results in order, reading no further ahead than that. */
export async function* mapInOrder<Input, Result>(
  inputs: AsyncIterable<Input>,
  concurrency: number,
  work: (input: Input) => Promise<Result>,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  for await (const input of inputs) {
    const result = work(input);
    // A failure is thrown when its turn comes.
    result.catch(() => {});
    underWay.push(result);
    if (underWay.length >= concurrency) yield underWay.shift()!;
  }
  for (const result of underWay) yield result;
}
