export async function seconds(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** The milliseconds that `work` takes on each input, one after another. */
export async function timeEach(inputs, work) {
  const times = [];
  for (const input of inputs) times.push(1000 * (await seconds(() => work(input))));
  return times;
}

export function median(times) {
  return times.toSorted((a, b) => a - b)[Math.floor(times.length / 2)];
}

export function p95(times) {
  return times.toSorted((a, b) => a - b)[Math.ceil(times.length * 0.95) - 1];
}

export function report(label, value, unit = '') {
  console.log(`  ${label.padEnd(58)} ${String(Number(value.toPrecision(3))).padStart(8)} ${unit}`);
}

/** Words changed, dropped or added, as a share of those said. Case, punctuation and fillers such as "um" do not count. */
export function wordErrorRate(pairs) {
  const wordsOf = (text) =>
    (
      text
        .toLowerCase()
        .replace(/['’]/g, '')
        .replace(/\bokay\b/g, 'ok')
        .match(/[\p{L}\p{N}]+/gu) ?? []
    ).filter((word) => !/^(u+[mh]+|m+h*m+|hm+|a+h+|er)$/.test(word));
  const counts = pairs.map(([said, heard]) => [editDistance(wordsOf(said), wordsOf(heard)), wordsOf(said).length]);
  return counts.reduce((sum, [errors]) => sum + errors, 0) / counts.reduce((sum, [, words]) => sum + words, 0);
}

function editDistance(from, to) {
  const costs = Uint32Array.from({ length: to.length + 1 }, (_, index) => index);
  for (const word of from) {
    let diagonal = costs[0]++;
    for (let index = 1; index <= to.length; index++) {
      const replaced = diagonal + Number(word !== to[index - 1]);
      diagonal = costs[index];
      costs[index] = Math.min(replaced, costs[index] + 1, costs[index - 1] + 1);
    }
  }
  return costs[to.length];
}
